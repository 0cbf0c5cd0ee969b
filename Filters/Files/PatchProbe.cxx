#include "Filters/Files/PatchProbe.h"

#include "Core/mesh/facet_tree.h"
#include "Core/quality/samples.h"
#include "Core/support/select.h"
#include "Jobs/design/design.h"

namespace rbfmesh::filters {
namespace {

struct Hit {
  double Distance = kInfinity;
  Index Facet = kNone;
  std::array<double, 3> AtRest{};
};

Hit NearestFacet(const PatchSearch& mesh, const Points& shown, const Probe& probe) {
  const Boundary& boundary = mesh.Outside;
  const Points& areas = mesh.Unnamed.areas();
  Lists simplices;
  std::vector<Index> facets;
  for (Index s = 0; s < count(areas); ++s) {
    const Span<Index> corners = boundary.simplices[s];
    if (boundary.cells[boundary.simplex_facets[s]] == kNone || areas[s].isZero(0) ||
        (probe.FlatAxis != kNone && std::abs(areas[s].normalized()[probe.FlatAxis]) > 0.999))
      continue;
    simplices.push_back(select(boundary.mesh_points, {corners.begin(), corners.end()}));
    facets.push_back(boundary.simplex_facets[s]);
  }
  Hit own;
  if (!facets.empty()) {
    const FacetTree::Nearest near = FacetTree(shown, simplices).nearest(probe.Point);
    const Span<Index> corners = simplices[near.simplex];
    const Vec3 rest = near.point + mean_of(mesh.Cells.points, corners) - mean_of(shown, corners);
    own = {near.distance, facets[near.simplex], {rest.x(), rest.y(), rest.z()}};
  }
  const std::vector<Hit> all = all_gather(mesh.Share.ranks(), std::vector{own});
  return *std::min_element(all.begin(), all.end(),
                           [](const Hit& a, const Hit& b) { return a.Distance < b.Distance; });
}

Json::Value DescribeFace(const BoundaryFaces& all, Index face) {
  const BoundaryFace& own = all.faces[face];
  Json::Value found;
  found["name"] = jobs::face_name(all, face);
  found["description"] = own.is_fillet()                  ? "fillet"
                         : own.kind.empty()               ? "free-form face"
                         : own.radius > 0 && own.side < 0 ? "concave " + own.kind
                                                          : own.kind;
  for (const Measure measure : jobs::kMeasures) {
    if (const std::optional<double> value = dimension_of(all, face, measure))
      found[jobs::measure_name(measure)] = *value;
  }
  if (own.revolution) {
    found["axis"] = jobs::coordinates_of(own.revolution->axis);
    found["origin"] = jobs::coordinates_of(own.revolution->origin);
  }
  return found;
}

Json::Value ProbeShell(const PatchSearch& mesh, const std::vector<PatchRow>& rows,
                       const Points& shown, const Vec3& point) {
  Json::Value found;
  double least = kInfinity;
  for (const PatchRow& row : rows) {
    for (const Index own : row.ShellPoints) {
      if ((shown[own] - point).norm() >= least) continue;
      least = (shown[own] - point).norm();
      found["patch"] = row.Name;
      found["point"] = jobs::coordinates_of(mesh.Cells.points[own]);
    }
  }
  return found;
}

}  // namespace

Json::Value ProbePatches(const PatchSearch& mesh, const std::vector<PatchRow>& rows,
                         const Points& shown, const Probe& probe) {
  const Hit hit = NearestFacet(mesh, shown, probe);
  if (hit.Distance > probe.Reach) return ProbeShell(mesh, rows, shown, probe.Point);
  Json::Value found;
  found["point"] = jobs::coordinates_of(Vec3(hit.AtRest.data()));
  const PatchRow* smallest = nullptr;
  for (const PatchRow& row : rows) {
    if (std::binary_search(row.Facets.begin(), row.Facets.end(), hit.Facet) &&
        (!smallest || row.Facets.size() < smallest->Facets.size()))
      smallest = &row;
  }
  if (smallest) found["patch"] = smallest->Name;
  const BoundaryFaces& all = *mesh.Unnamed.faces();
  const Index face = all.of_facet[hit.Facet];
  found["face"] = DescribeFace(all, face);
  // A name from the file outlasts a new mesh, as a PatchId does not.
  if (smallest && smallest->Kind.empty() && smallest->Facets == all.faces[face].facets)
    found["face"]["name"] = smallest->Name;
  return found;
}

}  // namespace rbfmesh::filters
