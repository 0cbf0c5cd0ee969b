// Small helpers for vector code in which each lane holds one point or one cell.
// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(RBFMESH_LANES_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef RBFMESH_LANES_INL_H_
#undef RBFMESH_LANES_INL_H_
#else
#define RBFMESH_LANES_INL_H_
#endif

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

#include <array>

#include "Core/support/types.h"

HWY_BEFORE_NAMESPACE();
namespace rbfmesh::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::ScalableTag<double>;
using V = hn::Vec<Tag>;
using M = hn::Mask<Tag>;
constexpr Index kLanes = hn::MaxLanes(Tag());
using Lanes = std::array<double, kLanes>;

HWY_INLINE V all(double value) { return hn::Set(Tag(), value); }
HWY_INLINE V load(const Lanes& lanes) { return hn::LoadU(Tag(), lanes.data()); }
HWY_INLINE Lanes store(V values) {
  Lanes lanes;
  hn::StoreU(values, Tag(), lanes.data());
  return lanes;
}

struct V3 {
  V x, y, z;
};

HWY_INLINE V3 all(const Vec3& p) { return {all(p.x()), all(p.y()), all(p.z())}; }
HWY_INLINE V3 operator+(const V3& a, const V3& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
HWY_INLINE V3 operator-(const V3& a, const V3& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
HWY_INLINE V3 operator*(const V3& a, V s) { return {a.x * s, a.y * s, a.z * s}; }
/// a s + b.
HWY_INLINE V3 multiply_add(const V3& a, V s, const V3& b) {
  return {hn::MulAdd(a.x, s, b.x), hn::MulAdd(a.y, s, b.y), hn::MulAdd(a.z, s, b.z)};
}
HWY_INLINE V dot(const V3& a, const V3& b) {
  return hn::MulAdd(a.x, b.x, hn::MulAdd(a.y, b.y, a.z * b.z));
}
HWY_INLINE V squared(const V3& a) { return dot(a, a); }
HWY_INLINE V3 cross(const V3& a, const V3& b) {
  return {hn::MulSub(a.y, b.z, a.z * b.y), hn::MulSub(a.z, b.x, a.x * b.z),
          hn::MulSub(a.x, b.y, a.y * b.x)};
}

}  // namespace rbfmesh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
