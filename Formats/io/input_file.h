// A file's content in memory.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "Formats/error.h"

namespace rbfmesh::formats {

namespace fs = std::filesystem;

/// The most that `bytes` on disk may grow to, through gzip, HDF5 filters or repeated includes.
inline std::uint64_t expansion_limit(std::uint64_t bytes) { return (64U << 20U) + 200 * bytes; }
/// That limit in words.
constexpr const char* kExpansionLimit = "200 times its size plus 64 MB";

/// A path for a message.
std::string name_of(const fs::path& path);

/// Throws ReadError: "PATH: CAUSE".
[[noreturn]] void refuse(const fs::path& path, const std::string& cause);

/// Throws ReadError unless `path` is a regular file; a pipe or a device could block for ever.
void require_regular_file(const fs::path& path);

/// The first bytes of a file's content, or none if it cannot be read.
std::string read_head(const fs::path& path, std::size_t size);

class InputFile {
 public:
  /// Reads it whole, and unpacks it if it is gzip. Throws ReadError.
  explicit InputFile(fs::path path);

  const fs::path& path() const { return path_; }
  std::string_view content() const { return content_; }
  /// The bytes on disk if they are gzip; otherwise empty.
  std::string_view packed() const { return packed_; }
  /// Where `part`, a view of the content, begins.
  std::size_t offset_of(std::string_view part) const { return part.data() - content_.data(); }

  /// "PATH, line N", or "PATH, byte N" in binary data.
  std::string name_place(std::size_t offset) const;
  [[noreturn]] void fail(std::size_t offset, const std::string& cause) const {
    throw ReadError(text(name_place(offset), ": ", cause));
  }

 private:
  fs::path path_;
  std::string content_, packed_;
};

/// `content` as a gzip stream.
std::string gzip(std::string_view content);

}  // namespace rbfmesh::formats
