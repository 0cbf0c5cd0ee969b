#include "Jobs/design/design_file.h"
#include "Jobs/design/design_job.h"
#include "Jobs/inputs/value_table.h"
#include "Jobs/mapped_targets.h"
#include "Python/bindings/bindings.h"

namespace rbfmesh::python {
namespace {

using namespace jobs;

Values to_values(const Array<double>& array) { return {array.data(), array.data() + array.size()}; }

/// Returns the columns, their places among the values, and each row's name, values and fault.
py::tuple read_rows(const Design& design, const std::string& path) {
  const ValueTable table = released([&](Monitor*) { return read_value_table(path, design); });
  py::list rows;
  for (const auto& [name, values, fault] : table.rows)
    rows.append(py::make_tuple(name, from_values<double>(values), fault));
  return py::make_tuple(table.columns, table.places, rows);
}

void bind_design_job(py::module_& module) {
  py::class_<DesignJob>(module, "DesignJob")
      .def(py::init([](const MeshHandle& mesh, const Design& design, const py::object& progress) {
        return released(
            [&](Monitor* monitor) {
              return std::make_unique<DesignJob>(mesh.mesh, design, monitor);
            },
            progress);
      }))
      .def("settings", &DesignJob::settings)
      .def("design", [](const DesignJob& self) { return self.motions().design(); })
      .def("ids",
           [](const DesignJob& self) { return from_values<std::int64_t>(self.motions().ids()); })
      .def("targets",
           [](const DesignJob& self, const Array<double>& values) {
             return from_points(self.motions().targets(to_values(values)));
           })
      .def("run",
           [](DesignJob& self, const Array<double>& array, const py::object& progress) {
             const Values values = to_values(array);
             return run_job(progress, [&](Monitor* monitor) { return self.run(values, monitor); });
           })
      .def("jvp",
           [](DesignJob& self, const Array<double>& array, const py::object& progress) {
             const Values changes = to_values(array);
             return from_points(
                 released([&](Monitor* monitor) { return self.jvp(changes, monitor); }, progress));
           })
      .def("vjp",
           [](DesignJob& self, const Array<double>& array, const py::object& progress) {
             const Points gradients = to_points(array);
             return from_values<double>(released(
                 [&](Monitor* monitor) { return self.vjp(gradients, monitor); }, progress));
           })
      .def("range", [](DesignJob& self, const std::string& name, double least_shape,
                       const py::object& progress) {
        const Index value = self.motions().design().find_value(name);
        return released([&](Monitor* monitor) { return self.range(value, least_shape, monitor); },
                        progress);
      });
}

void bind_mapper(py::module_& module) {
  module.attr("missed_twist") = kMissedTwist;
  py::class_<Mapper>(module, "Mapper")
      .def(py::init([](const Array<double>& structure, const Array<double>& wall) {
        const Points from = to_points(structure), to = to_points(wall);
        return released([&](Monitor*) { return std::make_unique<Mapper>(from, to); });
      }))
      .def("distance_warning",
           [](const Mapper& self) {
             return released([&](Monitor*) { return self.distance_warning(); });
           })
      .def("misses_twist",
           [](Mapper& self) { return released([&](Monitor*) { return self.misses_twist(); }); })
      .def("map",
           [](Mapper& self, const Array<double>& displacements, const Array<double>& rotations,
              bool linear) {
             const Points moves = to_points(displacements), turns = to_points(rotations);
             return from_points(released([&](Monitor*) { return self.map(moves, turns, linear); }));
           })
      .def("transpose", [](Mapper& self, const Array<double>& array) {
        const Points forces = to_points(array);
        const Mapper::Loads loads = released([&](Monitor*) { return self.transpose(forces); });
        return py::make_tuple(from_points(loads.forces), from_points(loads.moments));
      });
  module.def("map_table", [](const std::string& path, const Array<double>& array) {
    const Points wall = to_points(array);
    const MappedDisplacements mapped = released([&](Monitor*) { return map_table(path, wall); });
    return py::make_tuple(from_points(mapped.displacements), mapped.description, mapped.warnings);
  });
}

}  // namespace

void bind_designs(py::module_& module) {
  py::class_<Design>(module, "Design")
      .def(py::init([](const std::string& json) { return parse_design(json); }))
      .def("set_properties",
           [](Design& self, const std::string& json) { self.set_properties(parse_json(json)); })
      .def("text", [](const Design& self) { return py::bytes(design_text(self)); })
      .def("write", [](const Design& self, const std::string& path) { write_design(self, path); })
      .def("rest_values",
           [](const Design& self) { return from_values<double>(self.rest_values()); })
      .def("start_values",
           [](const Design& self) { return from_values<double>(self.start_values()); })
      .def("keep_values",
           [](Design& self, const Array<double>& values) { self.keep_values(to_values(values)); })
      .def("find_value", &Design::find_value)
      .def("read_rows", &read_rows);
  module.def("read_design", [](const std::string& path) { return read_design(path); });
  bind_design_job(module);
  bind_mapper(module);
}

}  // namespace rbfmesh::python
