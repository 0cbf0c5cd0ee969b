#include "Jobs/file_jobs.h"

#include "Core/mesh/adjacency.h"
#include "Core/support/parallel.h"
#include "Core/support/select.h"
#include "Formats/formats.h"
#include "Formats/io/input_file.h"
#include "Formats/io/transaction.h"
#include "Formats/mesh/cell_names.h"
#include "Formats/mesh/joining.h"
#include "Formats/mesh/periodic.h"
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

/// Once the file is written, the job must end with its report.
class Uncancellable : public Monitor {
 public:
  void progress(const std::string& /*stage*/, double /*fraction*/) override {}
  bool cancelled() override { return false; }
};

void require_points(const SolverMesh& mesh, const Points& points) {
  if (points.size() != mesh.points().size()) {
    throw InvalidInput(text("There are ", points.size(), " points to write, but the mesh has ",
                            mesh.points().size(), '.'));
  }
  for (Index point = 0; point < count(points); ++point) {
    if (is_usable(points[point])) continue;
    throw InvalidInput(
        text("Point ", point, " is not at a usable position: ", place(points[point]), '.'));
  }
}

void warn_of_parted_copies(const SolverMesh& mesh, const Points& points, Report& report) {
  for (Index point = 0; point < count(mesh.first_copies); ++point) {
    const Index first = mesh.first_copies[point];
    const double before = (mesh.points()[point] - mesh.points()[first]).norm();
    if ((points[point] - points[first]).norm() <= 10 * before + 1e-12 * points[point].norm())
      continue;
    report.warnings.push_back(text("Points ", first, " and ", point,
                                   " are one point of two zones, but have come apart."));
    return;
  }
}

Written write_new(const SolverMesh& mesh, const Points& points, const fs::path& output) {
  const Joining joining(mesh);
  const Orientation orientation =
      intended_orientation(mesh.mesh, side_neighbours(mesh.mesh, point_cells(mesh.mesh)), {});
  Written written = writer_by_name(output)(joining.joined_file(), select(points, joining.firsts()),
                                           orientation, output);
  written.points = select(written.points, joining.of_point());
  return written;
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

void require_writable_as(const SolverMesh& mesh, bool same_cells, const fs::path& output) {
  if (output.empty()) throw WriteError("No file name is given to write to.");
  const std::optional<std::string> named = format_by_name(output);
  if (writer_by_name(output)) return;
  if (!same_cells || !mesh.source) {
    cannot_write(output,
                 text(mesh.format.empty() ? "the mesh did not come from a solver's file"
                                          : "the cells are no longer those of the file",
                      ", so it can be written only as Gmsh. Give a name that ends in .msh."));
  }
  if (named.value_or(mesh.format) != mesh.format) {
    cannot_write(
        output, text("that is the name of a file of ", *named, ", but the mesh is from ",
                     mesh.format, ". Keep the format, or write a Gmsh file with the ending .msh."));
  }
}

Report save(const SolverMesh& mesh, const Points& points, const fs::path& output,
            const Discretization& asked) {
  require_writable_as(mesh, true, output);
  require_points(mesh, points);
  report_progress("Writing the file", 0);
  require_applicable(asked.criterion, has_curved_cells(mesh.mesh));
  const bool converts =
      !mesh.source || (writer_by_name(output) && format_by_name(output) != mesh.format &&
                       located(output) != mesh.path && mesh.path.extension() != output.extension());
  if (converts) require_cells(mesh);
  const Written written =
      converts ? write_new(mesh, points, output) : mesh.source->write(mesh, points, output);

  Report report;
  report.warnings = written.warnings;
  Uncancellable to_the_end;
  execute({&to_the_end, {}}, [&] {
    const Discretization discretization = discretization_of(mesh, mesh.mesh, {}, asked);
    const auto judge = [&](const Points& positions, Report& verdict) {
      const ValidityReport found = check_moved_mesh(mesh.mesh, positions, discretization);
      const std::int64_t inverted =
          report_elements(mesh, positions, found.validity, found.inspection, verdict);
      return std::pair(inverted, found.inspection.overlap.faces > 0);
    };
    const auto faults = judge(written.points, report);
    if (Report exact;
        report.is_faulty() && written.points != points && judge(points, exact) < faults)
      report.message = "After rounding to the digits that the file holds, " + report.message;
    report.warn(periodic_warnings(mesh, written.points));
    warn_of_parted_copies(mesh, written.points, report);
    Json::Value& figures = report.figures["written"];
    figures["files"] = Json::arrayValue;
    for (const fs::path& file : written.files) figures["files"].append(name_of(file));
    figures["rounding"] = parallel_max(
        count(points), 0, [&](Index p) { return (written.points[p] - points[p]).norm(); });
  });
  return report;
}

}  // namespace rbfmesh::jobs
