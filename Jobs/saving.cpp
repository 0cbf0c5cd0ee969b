#include "Jobs/saving.h"

#include "Core/mesh/adjacency.h"
#include "Core/support/parallel.h"
#include "Core/support/select.h"
#include "Formats/formats.h"
#include "Formats/io/input_file.h"
#include "Formats/mesh/periodic.h"
#include "Formats/openfoam/case_writer.h"
#include "Jobs/file_jobs.h"
#include "Jobs/series.h"
#include "Jobs/solver_traits.h"

namespace rbfmesh::jobs {

using namespace formats;

namespace {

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

void require_arrays(const std::vector<NamedArray>& arrays, Index size) {
  for (const NamedArray& array : arrays) {
    if (count(array.values) != size)
      throw InvalidInput(text("The array ", array.name, " has ", array.values.size(),
                              " values, and not ", size, '.'));
  }
}

Written write_new(FileWriter writer, const SolverMesh& mesh, const Points& points,
                  const Output& output) {
  require_cells(mesh);
  const Joining joining(mesh);
  const Orientation orientation =
      intended_orientation(mesh.mesh, side_neighbours(mesh.mesh, point_cells(mesh.mesh)), {});
  WriteOptions joined = output.options;
  for (NamedArray& array : joined.point_arrays)
    array.values = select(array.values, joining.firsts());
  Written written = writer(joining.joined_file(), select(points, joining.firsts()), orientation,
                           {output.path, joined, output.transaction});
  written.points = select(written.points, joining.of_point());
  return written;
}

/// The mesh itself may be named as the output, though a job has also read it as a shape.
Permission permission_for(const SolverMesh& mesh, Permission permission) {
  const auto is_mesh = [&](const fs::path& input) {
    return resolved(input / "") == resolved(mesh.path / "");
  };
  std::vector<fs::path>& inputs = permission.inputs;
  inputs.erase(std::remove_if(inputs.begin(), inputs.end(), is_mesh), inputs.end());
  return permission;
}

bool writes_case(const SolverMesh& mesh, FileWriter writer) {
  return writer == nullptr && mesh.format == "OpenFOAM";
}

Written write(const SolverMesh& mesh, const Points& points, const fs::path& output,
              const WriteOptions& options) {
  const FileWriter writer = choose_writer(mesh, true, output, options.format);
  const bool is_case = writes_case(mesh, writer);
  fs::path path = located(output);
  Transaction transaction(is_case ? folder_of_case_output(path) : path.parent_path(),
                          permission_for(mesh, options.permission));
  if (options.time && !is_case) path = add_step(path, *options.time, transaction);
  const bool replaces = is_file(path);
  const Output to{path, options, transaction};
  Written written =
      writer ? write_new(writer, mesh, points, to) : mesh.source->write(mesh, points, to);
  if (replaces && writer == nullptr) {
    const std::vector<std::string> results = results_beside(mesh.format, path);
    if (!results.empty()) written.warnings.push_back(stale_results_warning(results));
  }
  const std::vector<fs::path> files = transaction.commit();
  if (written.files.empty()) written.files = files;
  return written;
}

}  // namespace

void require_writable_as(const SolverMesh& mesh, bool same_cells, const fs::path& output,
                         const WriteOptions& options) {
  const bool is_case = writes_case(mesh, choose_writer(mesh, same_cells, output, options.format));
  if (options.time && !std::isfinite(*options.time)) throw InvalidInput("The time must be finite.");
  if (is_case || options.time) return;
  permission_for(mesh, options.permission).require(output);
  if (!options.permission.overwrite && !read_head(output, 1).empty() && !format_of(output) &&
      !format_by_name(output) && resolved(output) != resolved(mesh.path))
    cannot_write(output, text("it is there already, and is no mesh. ", kOverwriteRemedy));
}

Report save(const SolverMesh& mesh, const Points& points, const fs::path& output,
            const Discretization& asked, const WriteOptions& options) {
  require_writable_as(mesh, true, output, options);
  require_points(mesh, points);
  require_arrays(options.point_arrays, count(points));
  require_arrays(options.cell_arrays, mesh.mesh.cell_count());
  report_progress("Writing the file", 0);
  require_applicable(asked.criterion, has_curved_cells(mesh.mesh));
  const Written written = write(mesh, points, output, options);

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
