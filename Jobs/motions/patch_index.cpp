#include "Jobs/motions/patch_index.h"

#include "Core/mesh/facet_tree.h"
#include "Core/quality/samples.h"
#include "Core/rbf/point_search.h"
#include "Core/support/error.h"
#include "Formats/io/numbers.h"
#include "Formats/io/words.h"
#include "Jobs/motions/outward.h"
#include "Jobs/motions/patch_description.h"
#include "Jobs/motions/shell.h"
#include "Jobs/patch_names.h"

namespace rbfmesh::jobs {

using namespace formats;

namespace {

Vec3 point_in_name(const std::string& name) {
  std::vector<std::string_view> parts;
  split(std::string_view(name).substr(1), ',', parts);
  Vec3 point = Vec3::Zero();
  for (Index k = 0; k < std::max(count(parts), 2); ++k) {
    const auto number = k < std::min(count(parts), 3) ? parse_real(trim(parts[k])) : std::nullopt;
    if (!number || !(std::abs(*number) < 1e150))
      throw InvalidInput(text("There is no patch ", quote(name), ". A face is given as @x,y,z."));
    point[k] = *number;
  }
  return point;
}

}  // namespace

std::string face_name(const BoundaryFaces& all, Index face) {
  const Boundary& boundary = all.boundary;
  Points rim;
  for (const Index point : all.faces[face].points) {
    if (all.of_point[point].size() > 1) rim.push_back(boundary.points[point]);
  }
  const PointTree tree(rim);
  std::pair<double, std::array<double, 3>> best{-1, {}};
  double width = 0;
  for (const Index s : all.faces[face].simplices) {
    Eigen::AlignedBox3d box;
    for (const Index corner : boundary.simplices[s]) box.extend(boundary.points[corner]);
    const Vec3 centre = mean_of(boundary.points, boundary.simplices[s]);
    const decltype(best) here{static_cast<float>(tree.distance(centre)),
                              {centre.x(), centre.y(), centre.z()}};
    if (here < best) continue;
    best = here;
    const double longest = box.diagonal().norm();
    width =
        std::min(longest, all.areas[s].norm() / (boundary.simplices[s].size() == 2 ? 1 : longest));
  }
  std::string name;
  for (const double coordinate : best.second)
    name += (name.empty() ? '@' : ',') + rounded_to(coordinate, width);
  return name;
}

const Patches& PatchIndex::smooth() {
  if (!smooth_) smooth_ = find_patches(boundary_, feature_angle_);
  return *smooth_;
}

const Points& PatchIndex::areas() {
  if (!areas_) areas_ = outward_areas(mesh_, boundary_, partition_);
  return *areas_;
}

const std::shared_ptr<const BoundaryFaces>& PatchIndex::faces() {
  if (!faces_) faces_ = std::make_shared<BoundaryFaces>(boundary_, areas(), feature_angle_);
  return faces_;
}

const BoundaryFace& PatchIndex::face_at(const std::string& name) {
  const Vec3 point = point_in_name(name);
  const BoundaryFaces& all = *faces();
  if (all.faces.empty())
    throw InvalidInput(text("There is no face ", quote(name), ", since the mesh has no boundary."));
  const auto face_of = [&](const FacetTree::Nearest& near) {
    return all.of_facet[boundary_.simplex_facets[near.simplex]];
  };
  const FacetTree::Nearest near =
      FacetTree(boundary_.points, boundary_.simplices)
          .nearest(point, kInfinity, [&](const auto& found) { return face_of(found) != kNone; })
          .value();
  // Another mesh of the same part has other facets, but none that is further off than it is wide.
  double width = 0;
  const Span<Index> corners = boundary_.corners[boundary_.simplex_facets[near.simplex]];
  for (const Index corner : corners)
    width = std::max(width, (boundary_.points[corner] - boundary_.points[corners[0]]).norm());
  if (near.distance > width) {
    throw InvalidInput(text("There is no face ", quote(name), ". The boundary is ", near.distance,
                            " from that point, at ", place(near.point),
                            ". Give a point on the face."));
  }
  return all.faces[face_of(near)];
}

std::vector<Index> PatchIndex::facets(const std::string& name,
                                      const std::vector<std::string>& names) {
  if (starts_with(name, "@")) return face_at(name).facets;
  const std::optional<Index> id = as_patch_id(name, smooth().count);
  if (!id) refuse_patch(name, names, smooth().count);
  std::vector<Index> found;
  for (Index facet = 0; facet < boundary_.facet_count(); ++facet) {
    if (smooth().of_facet[facet] == *id) found.push_back(facet);
  }
  return found;
}

std::vector<Index> PatchIndex::points(const std::string& name,
                                      const std::vector<std::string>& names) {
  if (!starts_with(name, "@") && !as_patch_id(name, smooth().count)) {
    std::vector<std::vector<Index>> shells = shell_faces(mesh_, partition_, feature_angle_);
    const std::optional<Index> face = as_patch_id(name, smooth().count + count(shells));
    if (!face) refuse_patch(name, names, smooth().count + count(shells));
    return std::move(shells[*face - smooth().count]);
  }
  std::vector<Index> found;
  for (const Index facet : facets(name, names)) {
    for (const Index node : boundary_.nodes[facet]) {
      if (boundary_.mesh_points[node] != kNone) found.push_back(boundary_.mesh_points[node]);
    }
  }
  return found;
}

}  // namespace rbfmesh::jobs
