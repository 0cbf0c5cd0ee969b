// Runs the CGNS, netCDF and Open CASCADE libraries in a process of their own.
//
// On a damaged file they and HDF5 may crash, loop, call exit() or take any amount of memory, and
// none of them may be called from two threads. A child process keeps all that from ParaView.
#pragma once

#include <cstdint>
#include <functional>

#include "Core/support/error.h"
#include "Formats/io/array_tree.h"

namespace rbfmesh::formats {

/// The work threw, crashed, or ran past its limits. The message is the cause.
class IsolatedFailure : public Error {
 public:
  using Error::Error;
};

/// Returns what `work` returns. It must not start threads, and sees a copy of this process's
/// memory. Its time and memory are limited to what a file of `file_bytes` could need, and the
/// time is `slowness` times as long as for a mesh.
ArrayNode run_isolated(std::uint64_t file_bytes, const std::function<ArrayNode()>& work,
                       int slowness = 1);

}  // namespace rbfmesh::formats
