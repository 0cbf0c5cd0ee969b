// Numbers as solvers' files spell them.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>

namespace rbfmesh::formats {

std::optional<std::int64_t> parse_integer(std::string_view word);

/// A finite number, also with a Fortran exponent: 1.5D-3, or 1.5-3.
std::optional<double> parse_real(std::string_view word);

/// Appends the fewest digits that read back as `value`.
void append_real(double value, std::string& text);
void append_integer(std::int64_t value, std::string& text);

/// As many digits of a finite number as fit in a field, always with a decimal point.
class FittedReal {
 public:
  FittedReal() = default;
  /// `width` is from 8 to 24.
  FittedReal(double wanted, std::size_t width);

  std::string_view text() const { return {text_.data(), size_}; }
  /// What the text reads as.
  double value() const { return value_; }

 private:
  bool try_plain_decimals(double wanted, int room);
  template <class... Style>
  void spell(double wanted, const Style&... style);

  std::array<char, 32> text_{};
  std::size_t size_ = 0;
  double value_ = 0;
};

/// A value from its bytes, which are in this machine's order unless `swapped`.
template <class T>
T from_bytes(const char* bytes, bool swapped) {
  std::array<char, sizeof(T)> copy{};
  std::memcpy(copy.data(), bytes, sizeof(T));
  if (swapped) std::reverse(copy.begin(), copy.end());
  T value;
  std::memcpy(&value, copy.data(), sizeof(T));
  return value;
}

inline bool is_big_endian() { return from_bytes<std::uint16_t>("\0\1", false) == 1; }

template <class T>
void append_bytes(T value, bool swapped, std::string& text) {
  std::array<char, sizeof(T)> bytes{};
  std::memcpy(bytes.data(), &value, sizeof(T));
  if (swapped) std::reverse(bytes.begin(), bytes.end());
  text.append(bytes.data(), sizeof(T));
}

/// The nearest value that single precision holds. `value` must be within its range.
inline double to_single(double value) {
  // Without volatile, GCC 12's vectoriser drops the two conversions.
  const volatile auto rounded = static_cast<float>(value);
  return rounded;
}

}  // namespace rbfmesh::formats
