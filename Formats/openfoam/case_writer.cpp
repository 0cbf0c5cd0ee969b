#include "Formats/openfoam/case_writer.h"

#include <set>

#include "Core/support/parallel.h"
#include "Formats/io/words.h"
#include "Formats/openfoam/case_layout.h"

namespace rbfmesh::formats {
namespace {

bool is_vacant(const fs::path& folder) {
  std::error_code ignored;
  return !fs::exists(folder, ignored) || fs::is_empty(folder, ignored);
}

/// OpenFOAM takes whichever of NAME and NAME.gz is there, so an old one must not stay.
fs::path twin_of(const fs::path& file) {
  return file.extension() == ".gz" ? file.parent_path() / file.stem()
                                   : fs::path(file.native() + ".gz");
}

class Copier {
 public:
  Copier(const FoamCase& from, fs::path to, Transaction& transaction)
      : root_(from.root), to_(std::move(to)), transaction_(transaction) {
    for (const InputFile& file : from.files) {
      for (fs::path part = file.path().lexically_relative(root_); !part.empty();
           part = part.parent_path())
        on_the_way_.insert(part);
    }
  }

  /// Copies all but the points files.
  void copy(const fs::path& folder) {
    transaction_.add_folder(to_ / folder);
    for (const fs::directory_entry& entry : fs::directory_iterator(root_ / folder)) {
      const fs::path name = folder / entry.path().filename();
      const bool leads_to_points = on_the_way_.count(name) > 0;
      if (is_within(located(entry.path()), to_) && !is_within(root_, to_)) continue;
      if (entry.is_symlink() && !leads_to_points) {
        const fs::path link = fs::read_symlink(entry);
        const fs::path aim = (entry.path().parent_path() / link).lexically_normal();
        transaction_.link(link.is_relative() && is_within(aim, root_) ? link : aim, to_ / name);
      } else if (entry.is_directory()) {
        copy(name);
      } else if (entry.is_regular_file()) {
        if (!leads_to_points) transaction_.copy(entry.path(), to_ / name);
        if (!fs::exists(twin_of(entry.path())) && !fs::is_directory(twin_of(to_ / name)))
          transaction_.remove(twin_of(to_ / name));
      }
    }
  }

 private:
  fs::path root_, to_;
  Transaction& transaction_;
  std::set<fs::path> on_the_way_;
};

}  // namespace

Written FoamCase::write(const SolverMesh& rest, const Points& points,
                        const fs::path& output) const {
  std::error_code ignored;
  const bool marked =
      upper(output.extension().native()) == ".FOAM" && !fs::is_directory(output, ignored);
  fs::path folder = located(marked ? output : output / "").parent_path();
  if (marked && !is_vacant(folder) && !(is_foam_case(folder) && fs::exists(output, ignored)))
    folder /= output.stem();
  if (!is_vacant(folder) && !is_foam_case(folder)) {
    cannot_write(folder, "it is there already, and is not an OpenFOAM case. Name a new folder.");
  }

  // A processor's copy of a point may have fewer digits, and keeps them unless the point moves.
  NodeRecords::Moved moved = nodes.move_to(
      files, parallel_points(count(point_of_record), [&](Index k) {
        const Index point = point_of_record[k];
        return points[point] == rest.points()[point] ? nodes.records[k].local : points[point];
      }));
  Written written{Points(points.size()), {}, {}};
  for (Index k = count(point_of_record) - 1; k >= 0; --k)
    written.points[point_of_record[k]] = moved.points[k];

  Transaction transaction(folder);
  try {
    if (folder != root) Copier(*this, folder, transaction).copy("");
  } catch (const fs::filesystem_error& error) {
    cannot_write(folder,
                 text(name_of(error.path1()), " cannot be copied: ", error.code().message(), '.'));
  }
  for (std::size_t k = 0; k < files.size(); ++k) {
    written.files.push_back(folder / files[k].path().lexically_relative(root));
    write_edited(files[k], std::move(moved.edits[k]), !files[k].packed().empty(),
                 written.files.back(), transaction);
  }
  if (marked) transaction.write(folder / output.filename(), "");
  transaction.commit();
  return written;
}

}  // namespace rbfmesh::formats
