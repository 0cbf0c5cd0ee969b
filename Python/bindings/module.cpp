#include <chrono>

#include "Formats/error.h"
#include "Formats/io/words.h"
#include "Python/bindings/bindings.h"

namespace rbfmesh::python {
namespace {

class PythonMonitor : public Monitor {
 public:
  explicit PythonMonitor(const py::object& progress) : progress_(&progress) {}

  void progress(const std::string& stage, double fraction) override {
    if (!progress_->is_none()) with_gil([&] { (*progress_)(stage, fraction); });
  }

  bool cancelled() override {
    // Taking the GIL may mean a wait for another thread.
    if (Clock::now() - last_poll_ > std::chrono::milliseconds(50)) {
      with_gil([] {
        if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      });
      last_poll_ = Clock::now();
    }
    return raised_ != nullptr;
  }

  void raise_again() const {
    if (raised_) std::rethrow_exception(raised_);
  }

 private:
  using Clock = std::chrono::steady_clock;

  template <class Call>
  void with_gil(const Call& call) {
    if (raised_) return;
    const py::gil_scoped_acquire gil;
    try {
      call();
    } catch (const py::error_already_set&) {
      raised_ = std::current_exception();
    }
  }

  const py::object* progress_;
  Clock::time_point last_poll_ = Clock::now();
  std::exception_ptr raised_;
};

void raise(const char* type, const std::exception& error) {
  const py::object raised = py::module_::import("rbfmesh.errors").attr(type);
  PyErr_SetString(raised.ptr(), formats::printable(error.what()).c_str());
}

// pybind11 fixes the signature.
void translate(std::exception_ptr thrown) {  // NOLINT(performance-unnecessary-value-param)
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const formats::ReadError& error) {
    raise("ReadError", error);
  } catch (const formats::WriteError& error) {
    raise("WriteError", error);
  } catch (const InvalidInput& error) {
    raise("InvalidInput", error);
  } catch (const TooLarge& error) {
    raise("TooLarge", error);
  } catch (const Error& error) {
    raise("Error", error);
  } catch (const std::filesystem::filesystem_error& error) {
    raise("Error", error);
  }
}

}  // namespace

Points to_points(const Array<double>& array) {
  if (array.ndim() != 2 || array.shape(1) != 3)
    throw InvalidInput("Points must be an array of N x 3.");
  Points points(array.shape(0));
  for (std::size_t k = 0; k < points.size(); ++k) points[k] = Vec3(array.data() + 3 * k);
  return points;
}

Array<double> from_points(const Points& points) {
  return Array<double>({static_cast<py::ssize_t>(points.size()), py::ssize_t{3}},
                       points.empty() ? nullptr : points[0].data());
}

std::vector<Index> to_indices(const Array<std::int64_t>& array, Index size) {
  std::vector<Index> indices(array.size());
  for (std::size_t k = 0; k < indices.size(); ++k) {
    const std::int64_t index = array.data()[k];
    if (index < 0 || index >= size)
      throw InvalidInput(
          text("The index ", index, " is out of range: the points go from 0 to ", size - 1, '.'));
    indices[k] = static_cast<Index>(index);
  }
  return indices;
}

void run_released(const py::object& progress, const std::function<void(Monitor*)>& work) {
  PythonMonitor monitor(progress);
  try {
    const py::gil_scoped_release released;
    execute({&monitor, {}}, [&] { work(&monitor); });
  } catch (const Cancelled&) {
    monitor.raise_again();
    throw;
  }
  monitor.raise_again();
}

}  // namespace rbfmesh::python

PYBIND11_MODULE(_core, module) {
  module.attr("version") = RBFMESH_VERSION;
  pybind11::register_local_exception_translator(rbfmesh::python::translate);
  rbfmesh::python::bind_meshes(module);
  rbfmesh::python::bind_jobs(module);
  rbfmesh::python::bind_designs(module);
}
