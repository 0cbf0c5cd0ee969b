// The numbers of a VTK file's DataArray elements.
#pragma once

#include "Formats/output.h"
#include "Formats/vtu/byte_coding.h"
#include "Formats/vtu/xml_tree.h"

namespace rbfmesh::formats {

/// The attribute and value that mark the arrays of a job, which a later job may replace.
constexpr const char *kProducerKey = "Producer", *kProducer = "RBFMesh";

struct DataArray {
  std::vector<double> values;
  std::size_t begin = 0, end = 0;  ///< Of its bytes in the file, if they are appended.
};

/// Of an appended array; the greatest number if it has none.
std::size_t offset_of(const XmlElement& array);

class ArrayReader {
 public:
  /// `root` is the VTKFile element. Keeps a reference to the file. All calls throw ReadError.
  ArrayReader(const InputFile& file, const XmlElement& root);

  const ByteCoding& coding() const { return coding_; }
  bool appends_base64() const { return appends_base64_; }

  /// It must have at least `least` values.
  DataArray read(const XmlElement& array, std::uint64_t least);

 private:
  void find_starts(const XmlElement& element);

  const InputFile& file_;
  ByteCoding coding_;
  std::optional<std::size_t> appended_;  // where the offsets count from
  std::multiset<std::size_t> starts_;    // of all appended arrays
  bool appends_base64_ = false;
  std::uint64_t budget_;
};

/// `type` is VTK's name for a kind of number, such as "Float32".
std::string to_bytes(const std::vector<double>& values, std::string_view type, bool swapped);

/// An element with the values inline, in base64. `more` is further attributes, after a blank.
std::string array_element(std::string_view name, std::string_view type,
                          const std::vector<double>& values, const ByteCoding& coding,
                          std::string_view more = {});

/// That of a job's array, with a value for each of `size` items. `place_of` gives the item of each
/// of the array's values, or one out of range. The other items get NaN, or -1 among integers.
std::string result_element(std::string_view name, const NamedArray& array, std::int64_t size,
                           const std::function<std::int64_t(Index)>& place_of,
                           const ByteCoding& coding);

}  // namespace rbfmesh::formats
