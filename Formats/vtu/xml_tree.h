// The elements of an XML file, each with its place in the bytes.
#pragma once

#include <map>
#include <vector>

#include "Formats/io/input_file.h"

namespace rbfmesh::formats {

struct XmlElement {
  std::string name;
  std::map<std::string, std::string> attributes;
  std::size_t begin = 0, tag_end = 0;  ///< Of its opening tag.
  std::size_t closing = 0, end = 0;    ///< Of its closing tag; both `tag_end` if it has none.
  std::string_view text;               ///< Its own first run of text that is not blank.
  std::vector<XmlElement> children;

  /// Empty if it is not there.
  std::string attribute(const std::string& key) const;
  /// The first of that name, or null.
  const XmlElement* child(std::string_view called) const;
};

/// Stops after the opening tag of AppendedData, since what follows need not be XML. Throws
/// ReadError.
XmlElement parse_xml(const InputFile& file);

/// For the value of an attribute in double quotes.
std::string escape_xml(std::string_view text);

}  // namespace rbfmesh::formats
