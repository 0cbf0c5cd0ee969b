// How a VTK file packs the bytes of an array: a header, blocks that may be compressed, and base64.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "Core/support/error.h"

namespace rbfmesh::formats {

class DamagedBytes : public Error {
 public:
  using Error::Error;
};

struct ByteCoding {
  enum class Compressor { None, Zlib, Lz4, Lzma };

  Compressor compressor = Compressor::None;
  std::size_t header_bytes = 4;
  bool swapped = false;

  /// Takes one array from the start of `data`, and its size off `most`. Throws DamagedBytes, also
  /// if that is not enough.
  std::string decode(std::string_view& data, bool is_base64, std::uint64_t& most) const;
  /// Throws WriteError if the header cannot hold the size.
  std::string encode(std::string_view bytes, bool is_base64) const;
};

}  // namespace rbfmesh::formats
