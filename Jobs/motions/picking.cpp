#include "Jobs/motions/picking.h"

#include "Core/support/error.h"
#include "Core/support/select.h"
#include "Formats/mesh/builder.h"
#include "Jobs/conditions.h"
#include "Jobs/motions/outward.h"
#include "Jobs/motions/shell.h"
#include "Jobs/patch_names.h"

namespace rbfmesh::jobs {

Flags on_boundary(const Flags& chosen, const Boundary& boundary, Communicator* ranks) {
  const std::vector<Index>& points = boundary.mesh_points;
  std::vector<Index> own;
  for (Index k = 0; k < count(points); ++k) {
    if (points[k] != kNone && chosen[points[k]]) own.push_back(k);
  }
  Flags flags(points.size(), 0);
  for (const Index k : all_gather(ranks, std::move(own))) flags[k] = 1;
  return flags;
}

PickedPoints pick_points(const Mesh& mesh, const Boundary& boundary, const Partition& partition,
                         const Points& areas, const Flags& chosen, double feature_angle) {
  const Points outward = offset_directions(
      boundary, areas, on_boundary(chosen, boundary, partition.ranks()), feature_angle);
  Points directions(mesh.points.size(), Vec3::Zero());
  for (Index k = 0; k < count(outward); ++k) {
    if (boundary.mesh_points[k] != kNone) directions[boundary.mesh_points[k]] = outward[k];
  }
  set_shell_directions(mesh, boundary, partition, chosen, feature_angle, directions);
  std::vector<Index> ids, owned;
  for (Index point = 0; point < count(chosen); ++point) {
    if (chosen[point]) ids.push_back(point);
    if (chosen[point] && partition.owns_point(point)) owned.push_back(point);
  }
  return {ids,
          {select(mesh.points, ids), select(directions, ids)},
          {all_gather(partition.ranks(), select(mesh.points, owned)),
           all_gather(partition.ranks(), select(directions, owned))}};
}

Points positions_of(const Points& mesh, const std::vector<std::int64_t>& indices) {
  Points positions;
  for (const std::int64_t index : indices) {
    if (index < 0 || index >= count(mesh))
      throw InvalidInput(text("The index ", index,
                              " is out of range: the mesh's points go from 0 to ", mesh.size() - 1,
                              '.'));
    positions.push_back(mesh[index]);
  }
  return positions;
}

std::vector<Index> named_facets(const SolverMesh& file, const Joining& joining, PatchIndex& index,
                                const std::string& name) {
  const std::optional<std::vector<Index>> found = named_points(file, name);
  if (!found) return index.facets(name, patch_names(file));
  Flags chosen(joining.firsts().size(), 0);
  for (const Index point : *found) chosen[joining.of_point()[point]] = 1;
  return facets_among(index.boundary(), on_boundary(chosen, index.boundary(), nullptr));
}

PatchIndex& PatchFinder::index() {
  return index_ ? *index_
                : index_.emplace(joined().mesh, joined().boundary, Partition(), feature_angle_);
}

std::vector<Index> PatchFinder::facets(const std::string& patch) {
  return named_facets(file_, joining_, index(), patch);
}

const PatchFinder::Joined& PatchFinder::joined() {
  if (joined_) return *joined_;
  formats::require_cells(file_);
  Mesh mesh = joining_.joined_mesh();
  Boundary boundary = find_boundary(mesh);
  return joined_.emplace(Joined{std::move(mesh), std::move(boundary)});
}

std::vector<Index> PatchFinder::points(const std::vector<std::string>& patches) {
  std::vector<Index> all;
  for (const std::string& name : patches) {
    std::optional<std::vector<Index>> found = named_points(file_, name);
    if (!found) found = select(joining_.firsts(), index().points(name, patch_names(file_)));
    all.insert(all.end(), found->begin(), found->end());
  }
  formats::make_set(all);
  return all;
}

PickedPoints PatchFinder::pick(const std::vector<std::string>& patches) {
  const auto& [mesh, boundary] = joined();
  Flags chosen(mesh.points.size(), 0);
  for (const Index point : points(patches)) chosen[joining_.of_point()[point]] = 1;
  PickedPoints picked = pick_points(mesh, boundary, {}, index().areas(), chosen, feature_angle_);
  picked.ids = select(joining_.firsts(), picked.ids);
  return picked;
}

Lists PatchFinder::simplices_among(const std::vector<Index>& ids) {
  const Joined& whole = joined();
  std::vector<Index> places(whole.mesh.points.size(), kNone);
  for (Index k = 0; k < count(ids); ++k) places[joining_.of_point()[ids[k]]] = k;
  Lists simplices;
  const auto add = [&](const std::vector<Index>& points) {
    const std::vector<Index> found = select(places, points);
    if (std::count(found.begin(), found.end(), kNone) == 0) simplices.push_back(found);
  };
  const Mesh& mesh = whole.mesh;
  for (Index cell = 0; mesh.dimension() == 2 && cell < mesh.cell_count(); ++cell) {
    const Span<Index> nodes = mesh.cells[cell];
    for (int k = 2; k < mesh.side_count(cell); ++k) add({nodes[0], nodes[k - 1], nodes[k]});
  }
  for (Index s = 0; s < whole.boundary.simplices.size(); ++s) {
    const Span<Index> nodes = whole.boundary.simplices[s];
    add(select(whole.boundary.mesh_points, {nodes.begin(), nodes.end()}));
  }
  return simplices;
}

}  // namespace rbfmesh::jobs
