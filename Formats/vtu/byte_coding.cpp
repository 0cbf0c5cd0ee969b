#include "Formats/vtu/byte_coding.h"

#include <lz4.h>
#include <lzma.h>
#include <zlib.h>

#include <utility>
#include <vector>

#include "Core/support/parallel.h"
#include "Formats/io/input_file.h"
#include "Formats/io/numbers.h"
#include "Formats/io/words.h"

namespace rbfmesh::formats {
namespace {

using Compressor = ByteCoding::Compressor;

constexpr std::string_view kDigits =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
constexpr std::size_t kBlock = 1U << 18U;
constexpr std::uint64_t kMostLzmaMemory = 1U << 28U;

std::string to_base64(std::string_view bytes) {
  std::string coded;
  coded.reserve(bytes.size() / 3 * 4 + 4);
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::size_t size = std::min<std::size_t>(3, bytes.size() - at);
    unsigned bits = 0;
    for (std::size_t k = 0; k < size; ++k)
      bits |= unsigned{static_cast<unsigned char>(bytes[at + k])} << (16 - 8 * k);
    for (std::size_t k = 0; k < 4; ++k)
      coded += k <= size ? kDigits[bits >> (18 - 6 * k) & 63U] : '=';
  }
  return coded;
}

/// Writers differ in whether a header's base64 is padded before the data, so padding may come
/// anywhere.
class ByteReader {
 public:
  ByteReader(std::string_view& data, bool is_base64) : data_(data), is_base64_(is_base64) {}

  /// It lasts until the next call.
  std::string_view take(std::uint64_t size) {
    decoded_.erase(0, std::exchange(taken_, 0));
    if (size > data_.size() + decoded_.size()) cut_short();
    if (!is_base64_) {
      data_.remove_prefix(size);
      return {data_.data() - size, size};
    }
    decoded_.reserve(size + 2);
    while (decoded_.size() < size) decode_group();
    return {decoded_.data(), taken_ = size};
  }

 private:
  [[noreturn]] static void cut_short() { throw DamagedBytes("its data is cut short"); }

  void decode_group() {
    static const auto values = [] {
      std::array<int, 256> table{};
      table.fill(-1);
      for (int k = 0; k < 64; ++k) table.at(kDigits[k]) = k;
      return table;
    }();
    unsigned bits = 0;
    int digits = 0;
    for (int seen = 0; seen < 4; data_.remove_prefix(1)) {
      if (data_.empty()) cut_short();
      const int value = values[static_cast<unsigned char>(data_[0])];
      if (value < 0 && is_space(data_[0])) continue;
      if (value < 0 && data_[0] != '=') throw DamagedBytes("its base64 is damaged or cut short");
      if (value >= 0) bits |= static_cast<unsigned>(value) << (18 - 6 * digits++);
      ++seen;
    }
    for (int k = 0; k + 1 < digits; ++k) decoded_ += static_cast<char>(bits >> (16 - 8 * k));
  }

  std::string_view& data_;
  bool is_base64_;
  std::string decoded_;
  std::size_t taken_ = 0;
};

const std::uint8_t* as_bytes(const char* data) {
  return reinterpret_cast<const std::uint8_t*>(data);
}
std::uint8_t* as_bytes(char* data) { return reinterpret_cast<std::uint8_t*>(data); }

bool unpack(Compressor compressor, std::string_view packed, char* into, std::size_t size) {
  if (compressor == Compressor::Lz4)
    return std::max(size, packed.size()) <= LZ4_MAX_INPUT_SIZE &&
           LZ4_decompress_safe(packed.data(), into, count(packed), static_cast<int>(size)) ==
               static_cast<int>(size);
  if (compressor == Compressor::Zlib) {
    uLongf made = size;
    return uncompress(as_bytes(into), &made, as_bytes(packed.data()), packed.size()) == Z_OK &&
           made == size;
  }
  std::uint64_t memory = kMostLzmaMemory;
  std::size_t read = 0, made = 0;
  return lzma_stream_buffer_decode(&memory, 0, nullptr, as_bytes(packed.data()), &read,
                                   packed.size(), as_bytes(into), &made, size) == LZMA_OK &&
         made == size;
}

std::string pack(Compressor compressor, std::string_view block) {
  std::string packed(2 * block.size() + 1024, '\0');
  std::size_t size = 0;
  if (compressor == Compressor::Lz4) {
    size = LZ4_compress_default(block.data(), packed.data(), count(block), count(packed));
  } else if (compressor == Compressor::Zlib) {
    uLongf made = packed.size();
    if (compress2(as_bytes(packed.data()), &made, as_bytes(block.data()), block.size(),
                  Z_BEST_SPEED) == Z_OK)
      size = made;
  } else if (lzma_easy_buffer_encode(0, LZMA_CHECK_CRC32, nullptr, as_bytes(block.data()),
                                     block.size(), as_bytes(packed.data()), &size,
                                     packed.size()) != LZMA_OK) {
    size = 0;
  }
  if (size == 0) throw std::bad_alloc();
  return packed.substr(0, size);
}

}  // namespace

std::string ByteCoding::decode(std::string_view& data, bool is_base64, std::uint64_t& most) const {
  ByteReader in(data, is_base64);
  const auto number = [&]() -> std::uint64_t {
    const char* bytes = in.take(header_bytes).data();
    return header_bytes == 4 ? from_bytes<std::uint32_t>(bytes, swapped)
                             : from_bytes<std::uint64_t>(bytes, swapped);
  };
  const auto spend = [&](std::uint64_t size) {
    if (size > most)
      throw DamagedBytes(
          text("it unpacks the file to more than ", kExpansionLimit, ", which is the limit"));
    most -= size;
  };
  if (compressor == Compressor::None) {
    const std::string_view bytes = in.take(number());
    spend(bytes.size());
    return std::string(bytes);
  }
  const std::uint64_t blocks = number(), full = number(), last = number();
  std::vector<std::uint64_t> sizes;
  while (sizes.size() < blocks) sizes.push_back(number());
  std::string bytes;
  for (std::size_t k = 0; k < sizes.size(); ++k) {
    check_cancelled();
    const std::uint64_t size = k + 1 == sizes.size() && last > 0 ? last : full;
    spend(size);
    bytes.resize(bytes.size() + size);
    if (!unpack(compressor, in.take(sizes[k]), &bytes[bytes.size() - size], size))
      throw DamagedBytes("its compressed data is damaged");
  }
  return bytes;
}

std::string ByteCoding::encode(std::string_view bytes, bool is_base64) const {
  std::string header;
  const auto append = [&](std::uint64_t number) {
    if (header_bytes == 8) return append_bytes(number, swapped, header);
    if (number >> 32U != 0)
      throw WriteError("An array is too large for the file's headers of 32 bits.");
    append_bytes(static_cast<std::uint32_t>(number), swapped, header);
  };
  if (compressor == Compressor::None) {
    append(bytes.size());
    header += bytes;
    return is_base64 ? to_base64(header) : header;
  }
  std::vector<std::string> blocks((bytes.size() + kBlock - 1) / kBlock);
  parallel_for(
      count(blocks),
      [&](Index k) { blocks[k] = pack(compressor, bytes.substr(k * kBlock, kBlock)); }, 1);
  for (const std::size_t number : {blocks.size(), kBlock, bytes.size() % kBlock}) append(number);
  std::string packed;
  for (const std::string& block : blocks) {
    append(block.size());
    packed += block;
  }
  return is_base64 ? to_base64(header) + to_base64(packed) : header + packed;
}

}  // namespace rbfmesh::formats
