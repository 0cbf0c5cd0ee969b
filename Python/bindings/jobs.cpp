#include <map>

#include "Formats/formats.h"
#include "Jobs/file_jobs.h"
#include "Jobs/inputs/surfaces.h"
#include "Jobs/inputs/targets.h"
#include "Jobs/morph_job.h"
#include "Jobs/motions/patch_motion.h"
#include "Jobs/saving.h"
#include "Python/bindings/bindings.h"

namespace rbfmesh::python {
namespace {

using namespace formats;
using namespace jobs;

Settings make_settings(const std::string& task,
                       const std::vector<std::pair<std::string, std::string>>& properties) {
  Settings settings;
  const std::map<std::string, Task> tasks{{"morph", Task::Morph},     {"curve", Task::Curve},
                                          {"fit", Task::Fit},         {"check", Task::Check},
                                          {"improve", Task::Improve}, {"respace", Task::Respace}};
  for (const auto& [name, value] : properties) settings.set(tasks.at(task), name, value);
  return settings;
}

std::unique_ptr<MorphJob> make_morph(const MeshHandle& mesh, const Array<std::int64_t>& ids,
                                     const Settings& settings, const py::object& progress) {
  const std::vector<Index> points = to_indices(ids, count(mesh.mesh->points()));
  if (points.empty())
    throw InvalidInput("No point is given to move. Give a patch, or some indices.");
  return released(
      [&](Monitor* monitor) {
        return std::make_unique<MorphJob>(mesh.mesh, points, settings, monitor);
      },
      progress);
}

template <Points (MorphJob::*kProduct)(const Points&, Monitor*)>
Array<double> product(MorphJob& job, const Array<double>& vectors, const py::object& progress) {
  const Points given = to_points(vectors);
  return from_points(
      released([&](Monitor* monitor) { return (job.*kProduct)(given, monitor); }, progress));
}

Surface make_surface(const Array<double>& points, const Array<std::int64_t>& simplices) {
  if (simplices.ndim() != 2 || (simplices.shape(1) != 2 && simplices.shape(1) != 3))
    throw InvalidInput(
        "A target's cells must be an array of triangles (N x 3) or segments (N x 2).");
  Surface surface{to_points(points), {}};
  const std::vector<Index> corners = to_indices(simplices, count(surface.points));
  for (std::size_t at = 0; at < corners.size(); at += simplices.shape(1))
    surface.simplices.push_back(Span<Index>(&corners[at], simplices.shape(1)));
  return surface;
}

/// Each with its name, and whether its values are integers.
using Arrays = std::vector<std::tuple<std::string, Array<double>, bool>>;

std::vector<NamedArray> to_named_arrays(const Arrays& arrays) {
  std::vector<NamedArray> named;
  for (const auto& [name, values, is_whole] : arrays)
    named.push_back({name, {values.data(), values.data() + values.size()}, is_whole});
  return named;
}

WriteOptions make_write_options(bool overwrite, const std::vector<std::string>& inputs,
                                const std::string& format, std::optional<double> time,
                                const Arrays& of_points, const Arrays& of_cells) {
  return {{overwrite, {inputs.begin(), inputs.end()}},
          format,
          time,
          to_named_arrays(of_points),
          to_named_arrays(of_cells)};
}

void bind_inputs(py::module_& module) {
  py::class_<WriteOptions>(module, "WriteOptions").def(py::init(&make_write_options));
  py::class_<Settings>(module, "Settings")
      .def(py::init(&make_settings))
      .def("set_rigid_cells",
           [](Settings& self, const Array<std::int64_t>& labels) {
             self.options.adapt.conditions.rigid_cells.assign(labels.data(),
                                                              labels.data() + labels.size());
           })
      .def("feature_angle", [](const Settings& self) { return self.options.adapt.feature_angle; })
      .def("require_writable", [](const Settings& self, bool curving, const MeshHandle& mesh,
                                  const std::string& path, const WriteOptions& options) {
        const bool same_cells = curving ? keeps_cells(mesh.mesh->mesh, self.options)
                                        : self.options.adapt.tessellation != Tessellation::Delaunay;
        require_writable_as(*mesh.mesh, same_cells, path, options);
      });
  py::class_<Surface>(module, "Surface").def(py::init(&make_surface));
  module.def("read_surface", [](const MeshHandle& mesh, const std::string& path, bool is_for_fit) {
    return released([&](Monitor*) { return read_surface(*mesh.mesh, path, is_for_fit); });
  });
  module.def("read_targets", [](const MeshHandle& mesh, const std::string& path) {
    const MatchedTargets found = released([&](Monitor*) { return read_targets(*mesh.mesh, path); });
    return py::make_tuple(from_values<std::int64_t>(found.targets.ids),
                          from_points(found.targets.positions), found.way, found.description);
  });
  module.def("read_heights", [](const std::string& path, const Array<double>& wall) {
    const Points points = to_points(wall);
    return from_values<double>(released([&](Monitor*) { return read_heights(path, points); }));
  });
  module.def("transform", [](const Array<double>& points, const Array<double>& motion) {
    const Points rows = to_points(motion);
    return from_points(
        PatchMotion{rows.at(0), rows.at(1), rows.at(2), rows.at(3)}.apply(to_points(points)));
  });
}

}  // namespace

py::tuple run_job(const py::object& progress, const std::function<JobResult(Monitor*)>& job) {
  const JobResult result = released(job, progress);
  py::dict arrays;
  arrays["valid"] = from_values<bool>(result.assessment.validity.valid);
  arrays["scaled_jacobian"] = from_values<double>(result.assessment.validity.scaled_jacobian);
  arrays["shape_preservation"] = from_values<double>(result.assessment.shape_preservation);
  arrays["quality"] = from_values<double>(result.quality);
  const Inspection& inspection = result.assessment.inspection;
  Flags overlapping(result.assessment.validity.valid.size(), 0);
  for (const Index cell : inspection.overlap.cells) overlapping[cell] = 1;
  arrays["overlapping"] = from_values<bool>(overlapping);
  for (int t = 0; t < kFiniteVolumeTests; ++t) {
    if (const TestKind& kind = kind_of(static_cast<MeshTest>(t)); kind.values != nullptr)
      arrays[kind.key] = from_values<double>(inspection.faces.*kind.values);
  }
  arrays["role"] = from_values<std::int64_t>(result.roles);
  arrays["target_distance"] = from_values<double>(result.target_distances);
  return py::make_tuple(MeshHandle{result.mesh}, from_points(result.points),
                        result.report.to_json(), arrays);
}

void bind_jobs(py::module_& module) {
  bind_inputs(module);
  py::class_<MorphJob>(module, "Morph")
      .def(py::init(&make_morph))
      .def("run",
           [](MorphJob& self, const Array<double>& targets, const py::object& progress) {
             const Points positions = to_points(targets);
             return run_job(progress,
                            [&](Monitor* monitor) { return self.run(positions, monitor); });
           })
      .def("jvp", &product<&MorphJob::jvp>)
      .def("vjp", &product<&MorphJob::vjp>);
  module.def("curve", [](const MeshHandle& mesh, const Surface& target, const Settings& settings,
                         const py::object& progress) {
    return run_job(progress, [&](Monitor* monitor) {
      return curve_mesh(mesh.mesh, target, settings, monitor);
    });
  });
  module.def("fit", [](const MeshHandle& mesh, const Surface& target, const Surface* source,
                       const std::vector<std::string>& patches, const Array<std::int64_t>& ids,
                       const Array<double>& positions, const Settings& settings,
                       const py::object& progress) {
    const Targets landmarks{to_indices(ids, count(mesh.mesh->points())), to_points(positions)};
    return run_job(progress, [&](Monitor* monitor) {
      return MorphJob(mesh.mesh, {}, settings, monitor, Task::Fit)
          .fit(target, source, patches, landmarks, monitor);
    });
  });
  module.def("repair",
             [](const MeshHandle& mesh, const Settings& settings, const py::object& progress) {
               return run_job(progress, [&](Monitor* monitor) {
                 return MorphJob(mesh.mesh, {}, settings, monitor, Task::Improve).repair(monitor);
               });
             });
  module.def("improve",
             [](const MeshHandle& mesh, const Settings& settings, const py::object& progress) {
               return run_job(progress, [&](Monitor* monitor) {
                 return MorphJob(mesh.mesh, {}, settings, monitor, Task::Improve).improve(monitor);
               });
             });
  module.def("respace", [](const MeshHandle& mesh, const std::vector<std::string>& patches,
                           const Array<double>& heights, const Settings& settings,
                           const py::object& progress) {
    const std::vector<double> given(heights.data(), heights.data() + heights.size());
    return run_job(progress, [&](Monitor* monitor) {
      return MorphJob(mesh.mesh, {}, settings, monitor, Task::Respace)
          .respace(patches, given, monitor);
    });
  });
  module.def(
      "check", [](const MeshHandle& mesh, const Settings& settings, const py::object& progress) {
        return run_job(progress, [&](Monitor*) {
          JobResult result{{}, mesh.mesh, mesh.mesh->points(), {}, {}};
          ValidityReport found = check(*mesh.mesh, settings.options.discretization, result.report);
          result.assessment = {std::move(found.validity), {}, std::move(found.inspection)};
          return result;
        });
      });
  module.def("writes_arrays",
             [](const MeshHandle& mesh, const std::string& path, const WriteOptions& options) {
               return writes_arrays(*mesh.mesh, path, options.format);
             });
  module.def("save", [](const MeshHandle& mesh, const Array<double>& points,
                        const std::string& path, const Settings& settings,
                        const WriteOptions& options, const py::object& progress) {
    const Points positions = to_points(points);
    const Discretization& asked = settings.options.discretization;
    return released(
        [&](Monitor*) { return save(*mesh.mesh, positions, path, asked, options).to_json(); },
        progress);
  });
}

}  // namespace rbfmesh::python
