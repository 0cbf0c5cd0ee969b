#include "Jobs/file_jobs.h"

#include "Formats/io/input_file.h"
#include "Formats/mesh/cell_names.h"
#include "Formats/mesh/joining.h"
#include "Jobs/solver_traits.h"

namespace rbfmesh::jobs {

using namespace formats;

namespace {

template <class Values>
Json::Value list_of(const Values& values) {
  Json::Value list(Json::arrayValue);
  for (const auto& value : values) list.append(value);
  return list;
}

Eigen::AlignedBox3d box_of(const Points& points) {
  Eigen::AlignedBox3d box;
  for (const Vec3& point : points) box.extend(point);
  return box;
}

}  // namespace

Json::Value file_figures(const SolverMesh& mesh) {
  Json::Value all;
  all["path"] = name_of(mesh.path);
  all["format"] = mesh.format;
  all["points"] = count(mesh.points());
  all["cells"] = mesh.mesh.cell_count();
  all["dimension"] = mesh.mesh.dimension();
  const Eigen::AlignedBox3d box = box_of(mesh.points());
  all["bounds"].append(list_of(box.min()));
  all["bounds"].append(list_of(box.max()));
  Json::Value& types = all["cell_types"] = Json::objectValue;
  for (const Mesh* cells : {&mesh.mesh, &mesh.shells}) {
    for (Index kind = 0; kind < count(cells->elements); ++kind) {
      Json::Value& total = types[cell_name(*cells->elements[kind])];
      total = total.asInt64() + std::count(cells->kinds.begin(), cells->kinds.end(), kind);
    }
  }
  if (mesh.beams.size() > 0) types["line"] = mesh.beams.size();
  for (const char* key : {"patches", "regions", "periodic"}) all[key] = Json::arrayValue;
  for (const Patch& patch : mesh.patches) {
    Json::Value& row = all["patches"].append({});
    row["name"] = patch.name;
    row["type"] = type_name(patch.type);
    row["points"] = count(patch.points);
    row["faces"] = patch.faces.size();
  }
  for (const Region& region : mesh.regions) {
    Json::Value& row = all["regions"].append({});
    row["name"] = region.name;
    row["cells"] = count(region.cells);
  }
  for (const PeriodicPair& pair : mesh.periodic) {
    Json::Value& row = all["periodic"].append({});
    row["first"] = pair.first;
    row["second"] = pair.second;
    row["points"] = count(pair.points);
    for (int k = 0; k < 4; ++k) row["transform"].append(list_of(pair.transform.matrix().row(k)));
  }
  return all;
}

MeshFacts facts_of(const SolverMesh& mesh) {
  MeshFacts facts{mesh.mesh.dimension(), 0, mesh.mesh.cell_count()};
  for (Index point = 0; point < count(mesh.points()); ++point)
    facts.points += mesh.first_copy(point) == point;
  facts.size = box_of(mesh.points()).diagonal().stableNorm();
  return facts;
}

std::int64_t report_elements(const SolverMesh& mesh, const Points& positions,
                             const Validity& validity, const Inspection& inspection,
                             Report& report) {
  const auto name = [&](Index cell) {
    return mesh.source ? text("element ", mesh.cell_numbers[cell]) : text("cell ", cell);
  };
  return report_validity({mesh.mesh, positions, {}, validity, inspection}, name, false, report);
}

ValidityReport check(const SolverMesh& mesh, const Discretization& asked, Report& report) {
  require_cells(mesh);
  const Joining joining(mesh);
  const Mesh joined = joining.joined_mesh();
  ValidityReport found =
      check_mesh(joined, discretization_of(mesh, joined, joining.of_point(), asked));
  report_elements(mesh, mesh.points(), found.validity, found.inspection, report);
  report.figures["mesh"] = facts_of(mesh).to_json();
  return found;
}

}  // namespace rbfmesh::jobs
