#include "Formats/io/library_file.h"

#include <fcntl.h>

#include <cstring>

#include "Formats/io/isolated.h"
#include "Formats/io/node_records.h"
#include "Formats/io/words.h"

namespace rbfmesh::formats {
namespace {

int open_regular(const fs::path& path) {
  require_regular_file(path);
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) refuse(path, text("it cannot be read: ", std::strerror(errno), '.'));
  return descriptor;
}

}  // namespace

LibraryFile::LibraryFile(const fs::path& path) : path_(path), file_(open_regular(path)) {
  fstat(file_.get(), &status_);
}

ArrayNode LibraryFile::read(const std::function<ArrayNode(std::uint64_t)>& load) const {
  try {
    return run_isolated(status_.st_size, [&] { return load(status_.st_size); });
  } catch (const IsolatedFailure& failure) {
    refuse(path_, printable(failure.what()));
  }
}

Written LibraryFile::write(const SolverMesh& rest, const Points& points,
                           const Output& output) const {
  Written written{points};
  if (axes == 2) flatten(written.points);
  if (round) round(written.points);
  struct stat now {};
  fstat(file_.get(), &now);
  if (now.st_size != status_.st_size || now.st_mtim.tv_sec != status_.st_mtim.tv_sec ||
      now.st_mtim.tv_nsec != status_.st_mtim.tv_nsec)
    cannot_write(output.path,
                 text(name_of(path_), " has changed since it was read. Read it again."));
  const fs::path copy = output.transaction.copy(file_.get(), output.path);
  try {
    if (written.points != rest.points()) {
      run_isolated(status_.st_size, [&] {
        store(copy, rest.points(), written.points);
        return ArrayNode();
      });
    }
  } catch (const IsolatedFailure& failure) {
    cannot_write(output.path, printable(failure.what()));
  }
  warn_of_dependents(dependents, rest.points(), written);
  return written;
}

}  // namespace rbfmesh::formats
