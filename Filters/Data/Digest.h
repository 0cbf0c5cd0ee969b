// Hashes, to tell whether data has changed and to find equal points and cells.
#ifndef RBFMesh_Digest_h
#define RBFMesh_Digest_h

#include <vtkDataArray.h>

#include <cstring>

#include "Core/mesh/partition.h"

namespace rbfmesh::filters {

/// A bijection in which each bit of the result depends on every bit of `x`.
inline std::uint64_t Mix(std::uint64_t x) {
  x = (x ^ (x >> 30U)) * 0xbf58476d1ce4e5b9U;
  x = (x ^ (x >> 27U)) * 0x94d049bb133111ebU;
  return x ^ (x >> 31U);
}

/// A hash of a sequence of values.
class Digest {
 public:
  explicit Digest(std::uint64_t seed = 0) : State(seed) {}

  Digest& Add(std::uint64_t value) {
    this->State = Mix(this->State + 0x9e3779b97f4a7c15U) ^ value;
    return *this;
  }
  Digest& AddReal(double value) {
    value += 0.0;  // turns -0 into 0
    std::uint64_t bits = 0;
    std::memcpy(&bits, &value, sizeof(bits));
    return this->Add(bits);
  }
  Digest& AddBytes(const void* bytes, std::size_t size);
  template <class T>
  Digest& AddValues(const std::vector<T>& values) {
    return this->AddBytes(values.data(), values.size() * sizeof(T));
  }
  /// Its type, shape and values. It may be null.
  Digest& AddArray(vtkDataArray* array);

  std::uint64_t Value() const { return Mix(this->State); }

 private:
  std::uint64_t State;
};

inline std::uint64_t HashOf(const Vec3& p, std::uint64_t seed = 0) {
  return Digest(seed).AddReal(p.x()).AddReal(p.y()).AddReal(p.z()).Value();
}

inline std::uint64_t HashOf(const PointKey& key) {
  return Digest().Add(key[0]).Add(key[1]).Value();
}

struct KeyHash {
  std::size_t operator()(const PointKey& key) const { return HashOf(key); }
};

/// The same for a set of points in any order. nameOf(point) gives a 64-bit name for each.
template <class NameOf>
std::uint64_t HashOfSet(Span<Index> points, const NameOf& nameOf) {
  std::uint64_t sum = 0;
  for (const Index point : points) sum += Digest().Add(nameOf(point)).Value();
  return sum;
}

}  // namespace rbfmesh::filters

#endif
