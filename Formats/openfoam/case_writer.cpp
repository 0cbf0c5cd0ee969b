#include "Formats/openfoam/case_writer.h"

#include "Core/support/hash.h"
#include "Formats/openfoam/carried_morph.h"
#include "Formats/openfoam/case_copier.h"
#include "Formats/openfoam/openfoam.h"

namespace rbfmesh::formats {
namespace {

bool is_marker(const fs::path& output) {
  return upper(output.extension().native()) == ".FOAM" && !is_folder(output);
}

const FoamCase& case_of(const SolverMesh& mesh) {
  return dynamic_cast<const FoamCase&>(*mesh.source);
}

/// The same for any order of the cells and patches, which decomposing changes.
std::uint64_t fingerprint(const SolverMesh& mesh) {
  std::uint64_t sum = scramble(mesh.points().size());
  for (Index cell = 0; cell < mesh.mesh.cell_count(); ++cell) {
    std::uint64_t own = 0;
    for (const Index point : mesh.mesh.cells[cell]) own += scramble(point);
    sum += scramble(own);
  }
  for (const Patch& patch : mesh.patches) sum += std::hash<std::string>()(patch.name);
  return sum;
}

/// That of the folder that is there, or else with as many digits as tell times apart.
std::string name_of_time(const fs::path& folder, double time) {
  std::string name = time_label(time);
  for (const auto& [other, its_name] : times_in(folder)) {
    if (time_label(other) == name) return its_name;
  }
  return name;
}

class CaseWriter {
 public:
  CaseWriter(const SolverMesh& mesh, const Points& points, const Output& output)
      : from_(case_of(mesh)),
        mesh_(mesh),
        points_(points),
        output_(output),
        time_(output.options.time),
        to_(located(folder_of_case_output(output.path) / "").parent_path()) {
    if (is_marker(output.path) && !is_vacant() && !(is_foam_case(to_) && is_there(output.path)))
      to_ /= output.path.stem();
  }

  Written write() {
    const bool overwrites = output_.transaction.overwrites();
    if (!overwrites) require_harmless_place();
    if (is_vacant()) {
      copy();
    } else if (!is_foam_case(to_)) {
      if (!overwrites) refuse_output("it is there already, and is not an OpenFOAM case");
      copy();
    } else if ((overwrites && !time_ && to_ != from_.root) || !update()) {
      if (to_ == from_.root)
        cannot_write(to_, "it holds another mesh now than the one that was read from it.");
      if (!overwrites) refuse_output("it is a case with another mesh");
      copier().remove_other_mesh();
      copy();
    }
    if (const fs::path marker = to_ / output_.path.filename();
        is_marker(output_.path) && !is_there(marker))
      output_.transaction.write(marker, "");
    return std::move(written_);
  }

 private:
  bool is_vacant() const { return names_in(to_).empty(); }
  [[noreturn]] void refuse_output(const std::string& cause) const {
    cannot_write(to_, text(cause, ". ", kOverwriteRemedy));
  }

  void require_harmless_place() const {
    if (to_ == from_.root && is_marker(output_.path) && output_.path != from_.opened)
      refuse_output(text("it is the input, and ", quote(output_.path.filename().native()),
                         " is only another name for it"));
    for (fs::path part = to_; to_ != from_.root && part.has_relative_path();
         part = part.parent_path()) {
      const fs::path outer = part.parent_path();
      if (is_read_by_case(part.filename()) &&
          (outer == from_.root || is_file(outer / "system/controlDict")))
        refuse_output(text("the case ", name_of(outer), " would take it for a part of itself"));
    }
  }

  CaseCopier copier() const {
    std::vector<fs::path> points;
    for (const PointFiles* each : {&from_.start, &from_.rest}) {
      for (const MeshFile& file : each->files()) points.push_back(file.path);
    }
    return {from_.root, to_, points, output_.transaction};
  }

  void copy() {
    copier().replace();
    if (time_) {
      stage_design(mesh_, mesh_.points());
      written_ = {};
      stage_step(mesh_);
    } else {
      stage_design(mesh_, points_);
    }
  }

  fs::path in_output(const FoamCase& of, const fs::path& path) const {
    return to_ / path.lexically_relative(of.root);
  }

  /// Stages the files of `mesh`, but none a second time.
  void stage_design(const SolverMesh& mesh, const Points& points) {
    const FoamCase& of = case_of(mesh);
    const auto target = [&](const MeshFile& file) {
      fs::path path = in_output(of, file.path);
      return staged_.insert(path).second ? path : fs::path();
    };
    keep(of.start.stage(mesh.points(), points, target, output_.transaction, written_.files));
    if (of.rest.files().empty()) return;
    const Points rest = of.rest.positions(mesh.points());
    const CarriedMorph carried = carry_back(mesh.mesh, rest, points);
    of.rest.stage(rest, carried.points, target, output_.transaction, written_.files);
    if (carried.is_exact || std::exchange(has_told_of_rest_, true)) return;
    written_.warnings.emplace_back(
        "The mesh has deformed since its motion began. The same moves were added to the points "
        "that "
        "the motion starts from, which is exact for a displacement or velocity solver, but not "
        "where a body "
        "has "
        "turned.");
  }

  void stage_step(const SolverMesh& mesh) {
    const FoamCase& of = case_of(mesh);
    const auto target = [&](const MeshFile& file) {
      const fs::path home = in_output(of, file.share.folder).lexically_normal();
      return home / name_of_time(home, time_.value()) / file.region / "polyMesh" /
             file.path.filename();
    };
    keep(of.start.stage(mesh.points(), points_, target, output_.transaction, written_.files));
  }

  /// The first are those that a reader will find.
  void keep(Points points) {
    if (written_.points.empty()) written_.points = std::move(points);
  }

  /// The output's meshes at a time, whole and decomposed, that have the input's cells; none unless
  /// the one that a solver takes has.
  std::vector<SolverMesh> meshes_at(const CaseLayout& layout, double start) {
    std::vector<SolverMesh> meshes;
    const std::uint64_t wanted = fingerprint(mesh_);
    const auto add = [&](const std::vector<Share>& shares) {
      CaseLayout view = layout;
      view.start = start;
      view.decompositions.assign(shares.empty() ? 0 : 1, shares);
      view.prefers_shares = true;
      try {
        SolverMesh mesh = read_case(view);
        if (fingerprint(mesh) != wanted) return false;
        meshes.push_back(std::move(mesh));
        return true;
      } catch (const ReadError&) {
        return false;
      }
    };
    for (const std::vector<Share>& shares : layout.decompositions) {
      if (add(shares)) continue;
      if (meshes.empty()) return {};
      written_.warnings.push_back(
          text(name_of(shares[0].folder), " holds another mesh, and stays as it is."));
    }
    add({});
    return meshes;
  }

  /// Gives a case that is there the new points. False if it has another mesh.
  bool update() {
    std::optional<CaseLayout> layout;
    try {
      layout.emplace(to_);
    } catch (const ReadError&) {
      return false;
    }
    const double own_time = from_.start.files()[0].time;
    std::vector<SolverMesh> meshes = meshes_at(*layout, time_.value_or(layout->start));
    if (meshes.empty()) return false;
    const auto is_later = [&](const SolverMesh& mesh) {
      return case_of(mesh).start.files()[0].time != own_time;
    };
    // The output may have been run on, to a later mesh than the one that it was given.
    if (!time_ && std::any_of(meshes.begin(), meshes.end(), is_later)) {
      std::vector<SolverMesh> earlier = meshes_at(*layout, own_time);
      meshes.insert(meshes.begin(), std::make_move_iterator(earlier.begin()),
                    std::make_move_iterator(earlier.end()));
    }
    bool changes = false;
    for (const SolverMesh& mesh : meshes) {
      changes |= mesh.points() != points_;
      time_ ? stage_step(mesh) : stage_design(mesh, points_);
    }
    if (time_) return true;
    if (changes) warn_of_results(*layout);
    if (const auto kept = to_ == from_.root ? std::vector<std::string>() : copier().complete();
        !kept.empty())
      written_.warnings.push_back(
          text("These files of the output differ from the input's, and are kept: ", quote_all(kept),
               '.'));
    return true;
  }

  void warn_of_results(const CaseLayout& layout) {
    std::map<double, std::string> times = times_in(to_);
    for (const std::vector<Share>& shares : layout.decompositions)
      times.merge(times_in(shares[0].folder));
    std::vector<std::string> stale;
    for (const auto& [time, name] : times) {
      if (time > std::min(times.begin()->first, 0.0)) stale.push_back(name);
    }
    if (is_folder(to_ / "postProcessing")) stale.emplace_back("postProcessing");
    if (!stale.empty()) written_.warnings.push_back(stale_results_warning(stale));
  }

  const FoamCase& from_;
  const SolverMesh& mesh_;
  const Points& points_;
  const Output& output_;
  std::optional<double> time_;
  fs::path to_;
  std::set<fs::path> staged_;
  bool has_told_of_rest_ = false;
  Written written_;
};

}  // namespace

fs::path folder_of_case_output(const fs::path& output) {
  return is_marker(output) ? output.parent_path() : output;
}

Written FoamCase::write(const SolverMesh& mesh, const Points& points, const Output& output) const {
  return CaseWriter(mesh, points, output).write();
}

}  // namespace rbfmesh::formats
