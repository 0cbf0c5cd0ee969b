#include "Formats/openfoam/case_copier.h"

#include <algorithm>
#include <fstream>

#include "Core/support/parallel.h"
#include "Formats/io/input_file.h"
#include "Formats/io/numbers.h"
#include "Formats/openfoam/case_layout.h"

namespace rbfmesh::formats {
namespace {

/// OpenFOAM takes whichever of NAME and NAME.gz is there.
fs::path twin_of(const fs::path& file) {
  return file.extension() == ".gz" ? file.parent_path() / file.stem()
                                   : fs::path(file.native() + ".gz");
}

/// Whether what lies there goes with one mesh. `name` counts from the case.
bool belongs_to_mesh(const fs::path& name) {
  return name.filename() == "polyMesh" ||
         (!name.has_parent_path() &&
          (is_processor_name(name.native()) || parse_real(name.native())));
}

bool have_same_bytes(const fs::path& a, const fs::path& b) {
  check_cancelled();
  std::error_code ignored;
  if (!is_file(b) || fs::file_size(a, ignored) != fs::file_size(b, ignored)) return false;
  std::ifstream first(a, std::ios::binary), second(b, std::ios::binary);
  using Bytes = std::istreambuf_iterator<char>;
  return std::equal(Bytes(first), Bytes(), Bytes(second), Bytes());
}

}  // namespace

bool is_read_by_case(const std::string& name) {
  return name == "constant" || name == "system" || is_processor_name(name) || parse_real(name);
}

CaseCopier::CaseCopier(fs::path from, fs::path to, const std::vector<fs::path>& points,
                       Transaction& transaction)
    : from_(std::move(from)), to_(std::move(to)), transaction_(transaction) {
  for (const fs::path& file : points) {
    for (fs::path part = file.lexically_relative(from_); !part.empty(); part = part.parent_path())
      on_the_way_.insert(part);
  }
}

std::vector<std::string> CaseCopier::complete() {
  copy({}, false);
  return differing_;
}

void CaseCopier::copy(const fs::path& folder, bool replaces) {
  if (access((from_ / folder).c_str(), R_OK | X_OK) != 0)
    cannot_write(to_, text(name_of(from_ / folder), " cannot be listed, to be copied."));
  transaction_.add_folder(to_ / folder);
  for (const std::string& entry : names_in(from_ / folder)) {
    const fs::path name = folder / entry, path = from_ / name, target = to_ / name;
    if (is_within(located(path), to_) && !is_within(from_, to_)) continue;
    if (!replaces && belongs_to_mesh(name) && !(parse_real(entry) && is_folder(target))) continue;
    if (is_link(path) && on_the_way_.count(name) == 0) {
      std::error_code ignored;
      const fs::path link = fs::read_symlink(path, ignored);
      const fs::path aim = (path.parent_path() / link).lexically_normal();
      if (replaces || !is_there(target))
        transaction_.link(link.is_relative() && is_within(aim, from_) ? link : aim, target);
    } else if (is_folder(path)) {
      const bool is_other_case = !is_read_by_case(*name.begin()) && is_foam_case(path);
      // What the output's owner has linked in is theirs.
      if (!is_other_case && (replaces || !is_link(target))) copy(name, replaces);
    } else if (is_file(path)) {
      copy_file(name, replaces);
    }
  }
}

void CaseCopier::copy_file(const fs::path& name, bool replaces) {
  const fs::path path = from_ / name, target = to_ / name;
  const bool has_twin = is_file(twin_of(target)) && !is_there(twin_of(path));
  if (!replaces && (has_twin || is_there(target))) {
    if (!have_same_bytes(path, target)) differing_.push_back(name);
    return;
  }
  if (on_the_way_.count(name) == 0) transaction_.copy(path, target);
  if (has_twin) transaction_.remove(twin_of(target));
}

void CaseCopier::prune(const fs::path& folder, bool is_of_mesh) {
  for (const std::string& entry : names_in(to_ / folder)) {
    const fs::path name = folder / entry, target = to_ / name;
    if ((folder.empty() && !is_read_by_case(entry)) || is_within(from_, target)) continue;
    const bool goes = is_of_mesh || belongs_to_mesh(name);
    if (goes && !is_there(from_ / name)) {
      transaction_.remove(target);
    } else if (is_folder(target) && !is_link(target)) {
      prune(name, goes);
    }
  }
}

}  // namespace rbfmesh::formats
