#include "Jobs/motions/patch_description.h"

#include <iomanip>
#include <map>

#include "Core/support/disjoint_sets.h"
#include "Core/support/error.h"

namespace rbfmesh::jobs {

std::string rounded_to(double value, double size) {
  const double step = std::pow(10.0, std::floor(std::log10(size)) - 2);
  return text(std::setprecision(14), (step > 0 ? std::round(value / step) * step : value) + 0.0);
}

bool is_flat_along(const Points& points, const Eigen::AlignedBox3d& box, int axis) {
  const double tolerance = 1e-7 * box.diagonal().norm();
  return std::all_of(points.begin(), points.end(), [&](const Vec3& point) {
    return std::min(point[axis] - box.min()[axis], box.max()[axis] - point[axis]) <= tolerance;
  });
}

std::vector<std::vector<Index>> facets_of_patches(const Patches& smooth) {
  std::vector<std::vector<Index>> facets(smooth.count);
  for (Index facet = 0; facet < count(smooth.of_facet); ++facet)
    facets[smooth.of_facet[facet]].push_back(facet);
  return facets;
}

PatchDescriber::PatchDescriber(const Boundary& boundary, const Points& areas)
    : boundary_(boundary), facet_areas_(boundary.facet_count(), Vec3::Zero()) {
  for (Index s = 0; s < count(areas); ++s) facet_areas_[boundary.simplex_facets[s]] += areas[s];
  for (const Vec3& point : boundary.points) box_.extend(point);
  if (box_.isEmpty()) return;
  std::vector<int> flat;
  for (int axis = 0; axis < 3; ++axis) {
    if (is_flat_along(boundary.points, box_, axis)) flat.push_back(axis);
  }
  if (flat.size() == 1) flat_axis_ = flat[0];
  find_bodies();
  find_outermost();
}

Vec3 PatchDescriber::centre_of(Index facet) const {
  Vec3 sum = Vec3::Zero();
  for (const Index corner : boundary_.corners[facet]) sum += boundary_.points[corner];
  return sum / count(boundary_.corners[facet]);
}

/// A connected part of the boundary whose outward normals enclose a negative volume is a body. The
/// two sides of a mesh that is one cell thick connect nothing.
void PatchDescriber::find_bodies() {
  const Index facets = boundary_.facet_count();
  const auto is_side = [&](Index facet) {
    return flat_axis_ != kNone && std::abs(facet_areas_[facet].normalized()[flat_axis_]) > 0.999;
  };
  DisjointSets sets(facets);
  std::vector<Index> facet_at(boundary_.points.size(), kNone), parts;
  for (Index facet = 0; facet < facets; ++facet) {
    for (const Index corner : is_side(facet) ? Span<Index>() : boundary_.corners[facet]) {
      if (facet_at[corner] == kNone) facet_at[corner] = facet;
      sets.join(facet, facet_at[corner]);
    }
  }
  std::vector<double> volumes(sets.label(parts), 0);
  std::vector<Eigen::AlignedBox3d> boxes(volumes.size());
  for (Index facet = 0; facet < facets; ++facet) boxes[parts[facet]].extend(centre_of(facet));
  for (Index facet = 0; facet < facets; ++facet) {
    volumes[parts[facet]] +=
        facet_areas_[facet].dot(centre_of(facet) - boxes[parts[facet]].center());
  }
  // Numbered by position, which no partition changes.
  std::multimap<std::array<double, 3>, Index> holes;
  for (Index part = 0; part < count(volumes); ++part) {
    const Vec3 centre = boxes[part].center();
    if (volumes[part] < 0) holes.insert({{centre.x(), centre.y(), centre.z()}, part});
  }
  std::vector<Index> numbers(volumes.size(), 0);
  for (const auto& hole : holes) numbers[hole.second] = ++bodies_;
  for (const Index part : parts) body_of_facet_.push_back(numbers[part]);
}

void PatchDescriber::find_outermost() {
  for (int k = 0; k < 27; ++k) {
    const Vec3 way = Eigen::Vector3i(k % 3 - 1, k / 3 % 3 - 1, k / 9 - 1).cast<double>();
    outermost_.push_back(
        *std::max_element(boundary_.points.begin(), boundary_.points.end(),
                          [&](const Vec3& a, const Vec3& b) { return (a - b).dot(way) < 0; }));
  }
}

bool PatchDescriber::is_on_hull(Index facet) const {
  const Vec3 centre = centre_of(facet), normal = facet_areas_[facet].normalized();
  const double tolerance = 0.01 * box_.diagonal().norm();
  return std::all_of(outermost_.begin(), outermost_.end(),
                     [&](const Vec3& point) { return (point - centre).dot(normal) <= tolerance; });
}

std::string PatchDescriber::kind(const std::vector<Index>& facets) const {
  double outer = 0, inner = 0, in_bodies = 0;
  Index first = bodies_, last = 0;
  for (const Index facet : facets) {
    const Index body = body_of_facet_[facet];
    (body > 0 ? in_bodies : is_on_hull(facet) ? outer : inner) += facet_areas_[facet].norm();
    if (body > 0) first = std::min(first, body), last = std::max(last, body);
  }
  if (in_bodies <= outer + inner) return outer > inner ? "outer boundary" : "inner wall";
  return first < last ? "bodies" : bodies_ > 1 ? text("body ", first) : "body";
}

std::string PatchDescriber::place(const std::vector<Index>& facets) const {
  Eigen::AlignedBox3d box;
  for (const Index facet : facets) {
    for (const Index node : boundary_.nodes[facet]) box.extend(boundary_.points[node]);
  }
  const double size = box.sizes().maxCoeff();
  std::string sizes, centre;
  for (int axis = 0; axis < 3; ++axis) {
    const double extent = box.sizes()[axis], whole = box_.sizes()[axis];
    if (extent <= 1e-7 * size && whole > 1e-7 * box_.diagonal().norm())
      return text("at ", "xyz"[axis], " = ", rounded_to(box.min()[axis], std::min(whole, size)));
    if (axis == flat_axis_) continue;
    sizes += text(sizes.empty() ? "" : " × ", rounded_to(extent, extent));
    centre += text(centre.empty() ? "" : ", ", rounded_to(box.center()[axis], size));
  }
  return text(sizes, " around (", centre, ')');
}

std::string PatchDescriber::describe(const std::vector<Index>& facets) const {
  return text(kind(facets), ", ", place(facets));
}

}  // namespace rbfmesh::jobs
