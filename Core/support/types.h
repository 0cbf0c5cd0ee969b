// The vocabulary types of Core.
#pragma once

#include <Eigen/Core>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <vector>

namespace rbfmesh {

/// Numbers a point or a cell within one process.
using Index = std::int32_t;
/// Stands where there is no point or cell, such as the neighbour across a boundary side.
constexpr Index kNone = -1;

using Vec3 = Eigen::Vector3d;
using Points = std::vector<Vec3>;
/// One yes or no for each point or cell. Unlike std::vector<bool>, threads may write to it.
using Flags = std::vector<std::uint8_t>;

template <class Container>
Index count(const Container& items) {
  return static_cast<Index>(items.size());
}

/// A read-only view of consecutive values that someone else owns.
template <class T>
class Span {
 public:
  Span() = default;
  Span(const T* data, std::size_t size) : data_(data), size_(size) {}
  Span(const std::vector<T>& values) : Span(values.data(), values.size()) {}

  const T* begin() const { return data_; }
  const T* end() const { return data_ + size_; }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  const T& operator[](std::size_t i) const { return data_[i]; }

 private:
  const T* data_ = nullptr;
  std::size_t size_ = 0;
};

/// Many lists of indices in two arrays: list i is values[offsets[i] .. offsets[i + 1]).
struct Lists {
  std::vector<std::int64_t> offsets{0};
  std::vector<Index> values;

  Index size() const { return count(offsets) - 1; }
  Span<Index> operator[](Index i) const {
    return {values.data() + offsets[i], static_cast<std::size_t>(offsets[i + 1] - offsets[i])};
  }
  void push_back(Span<Index> list) {
    values.insert(values.end(), list.begin(), list.end());
    offsets.push_back(static_cast<std::int64_t>(values.size()));
  }
  void push_back(std::initializer_list<Index> list) { push_back(Span(list.begin(), list.size())); }
  bool operator==(const Lists& other) const {
    return offsets == other.offsets && values == other.values;
  }
};

}  // namespace rbfmesh
