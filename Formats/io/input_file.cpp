#include "Formats/io/input_file.h"

#define ZLIB_CONST
#include <zlib.h>

#include <cstring>
#include <fstream>
#include <memory>

#include "Core/support/parallel.h"
#include "Formats/io/large_arrays.h"
#include "Formats/io/paths.h"
#include "Formats/io/words.h"

namespace rbfmesh::formats {
namespace {

constexpr std::size_t kChunk = 1U << 20U;
constexpr int kGzipWindow = 15 + 16;
constexpr std::string_view kGzipMagic = "\x1f\x8b";

/// Runs one step of zlib from the start of `input`, which it shortens, to the end of `output`.
int pump(z_stream& stream, int (*step)(z_streamp, int), int flush, std::string_view& input,
         std::string& output) {
  check_cancelled();
  const std::size_t offered = std::min(input.size(), kChunk), size = output.size();
  output.resize(size + kChunk);
  stream.next_in = reinterpret_cast<const Bytef*>(input.data());
  stream.avail_in = offered;
  stream.next_out = reinterpret_cast<Bytef*>(&output[size]);
  stream.avail_out = kChunk;
  const int status = step(&stream, flush);
  input.remove_prefix(offered - stream.avail_in);
  output.resize(output.size() - stream.avail_out);
  return status;
}

std::string gunzip(const fs::path& path, std::string_view packed) {
  z_stream stream{};
  if (inflateInit2(&stream, kGzipWindow) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> owner(&stream, inflateEnd);
  std::string content;
  for (std::string_view left = packed;;) {
    const int status = pump(stream, inflate, Z_NO_FLUSH, left, content);
    if (content.size() > expansion_limit(packed.size() - left.size())) {
      refuse(path, text("the gzip stream unpacks to more than ", kExpansionLimit,
                        ", which is the limit. If it is a mesh, unpack it first."));
    }
    if (status == Z_STREAM_END) {
      if (!starts_with(left, kGzipMagic)) return content;
      inflateReset(&stream);
    } else if (status != Z_OK) {
      refuse(path, text("the gzip stream is ", left.empty() ? "cut short" : "damaged", " at byte ",
                        packed.size() - left.size(), '.'));
    }
  }
}

}  // namespace

std::string name_of(const fs::path& path) { return printable(path.native()); }

void refuse(const fs::path& path, const std::string& cause) {
  throw ReadError(text(name_of(path), ": ", cause));
}

void require_regular_file(const fs::path& path) {
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (status.type() == fs::file_type::not_found) refuse(path, "there is no such file.");
  if (error) refuse(path, error.message() + '.');
  if (!fs::is_regular_file(status)) refuse(path, "this is not a regular file.");
}

std::string read_head(const fs::path& path, std::size_t size) {
  if (!is_file(path)) return {};
  const std::unique_ptr<gzFile_s, decltype(&gzclose)> file(gzopen(path.c_str(), "rb"), gzclose);
  std::string head(size, '\0');
  head.resize(file ? std::max(gzread(file.get(), head.data(), size), 0) : 0);
  return head;
}

InputFile::InputFile(fs::path path) : path_(std::move(path)) {
  require_regular_file(path_);
  std::ifstream stream(path_, std::ios::binary | std::ios::ate);
  const std::streamoff size = stream.tellg();
  resize_large(content_, std::max<std::streamoff>(size, 0));
  if (!stream.seekg(0).read(content_.data(), size))
    refuse(path_, text("it cannot be read: ", std::strerror(errno), '.'));
  if (!starts_with(content_, kGzipMagic)) return;
  packed_ = std::move(content_);
  content_ = gunzip(path_, packed_);
}

std::string InputFile::name_place(std::size_t offset) const {
  const std::string_view before = content().substr(0, offset);
  if (before.find('\0') != std::string_view::npos)
    return text(name_of(path_), ", byte ", before.size());
  std::size_t line = 1;
  for (std::size_t k = 0; k < before.size() && k + 1 < content_.size(); ++k) {
    if (before[k] == '\n' || (before[k] == '\r' && content_[k + 1] != '\n')) ++line;
  }
  return text(name_of(path_), ", line ", line);
}

std::string gzip(std::string_view content) {
  z_stream stream{};
  if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, kGzipWindow, 8, Z_DEFAULT_STRATEGY) != Z_OK)
    throw std::bad_alloc();
  const std::unique_ptr<z_stream, decltype(&deflateEnd)> owner(&stream, deflateEnd);
  std::string packed;
  for (int status = Z_OK; status != Z_STREAM_END;)
    status =
        pump(stream, deflate, content.size() > kChunk ? Z_NO_FLUSH : Z_FINISH, content, packed);
  return packed;
}

}  // namespace rbfmesh::formats
