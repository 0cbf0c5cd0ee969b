// What the parts of the extension module share.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "Core/support/error.h"
#include "Core/support/parallel.h"
#include "Jobs/morph_job.h"

namespace rbfmesh::python {

namespace py = pybind11;

template <class T>
using Array = py::array_t<T, py::array::c_style | py::array::forcecast>;

/// pybind11 has no holders of const objects.
struct MeshHandle {
  std::shared_ptr<const formats::SolverMesh> mesh;
};

/// From N x 3.
Points to_points(const Array<double>& array);
Array<double> from_points(const Points& points);

template <class Stored, class Values>
Array<Stored> from_values(const Values& values) {
  // Given a count and no shape, pybind11 before 2.12 makes the stride 0 under NumPy 2.
  Array<Stored> array(py::array::ShapeContainer{static_cast<py::ssize_t>(values.size())});
  std::transform(values.begin(), values.end(), array.mutable_data(),
                 [](auto value) { return static_cast<Stored>(value); });
  return array;
}

/// Throws InvalidInput unless they lie in [0, size).
std::vector<Index> to_indices(const Array<std::int64_t>& array, Index size);

/// Runs `work` without the GIL. `progress` is None or takes a stage and a fraction. What it or a
/// signal handler raises, such as KeyboardInterrupt, cancels the work and is raised here.
void run_released(const py::object& progress, const std::function<void(Monitor*)>& work);

/// The same, for work with a result.
template <class Work>
auto released(const Work& work, const py::object& progress = py::none()) {
  decltype(work(nullptr)) result{};
  run_released(progress, [&](Monitor* monitor) { result = work(monitor); });
  return result;
}

/// Returns the mesh, the points, the report, and the arrays by name.
py::tuple run_job(const py::object& progress, const std::function<jobs::JobResult(Monitor*)>& job);

void bind_designs(py::module_& module);
void bind_meshes(py::module_& module);
void bind_jobs(py::module_& module);

}  // namespace rbfmesh::python
