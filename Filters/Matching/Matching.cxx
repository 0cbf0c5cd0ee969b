#include "Filters/Matching/Matching.h"

#include <vtkPointData.h>

#include <set>

#include "Filters/Data/Arrays.h"
#include "Filters/Data/CellReader.h"
#include "Filters/Files/Grid.h"
#include "Filters/Job/Job.h"
#include "Filters/Matching/Ways.h"
#include "Filters/Parallel/Keys.h"
#include "Jobs/repeated_targets.h"

namespace rbfmesh::filters {
namespace {

/// The components of a point array that every block of the boundary has; 0 if not all have it.
int ComponentsOf(Attempt& attempt, const std::string& name) {
  double least = std::numeric_limits<int>::max();
  double most = 0;
  for (const Block& block : attempt.Boundary) {
    vtkAbstractArray* array = block.Data->GetPointData()->GetAbstractArray(name.c_str());
    if (array &&
        !(array->IsA("vtkDataArray") && IfComplete(array, block.Data->GetNumberOfPoints()))) {
      throw InvalidInput(
          text("The array '", name, "' of ", attempt.Boundary.Role(),
               " does not hold a number for every point. "
               "If it comes from a table, check the delimiter, the header and for empty rows."));
    }
    least = std::min<double>(least, array ? array->GetNumberOfComponents() : 0);
    most = std::max<double>(most, array ? array->GetNumberOfComponents() : 0);
  }
  most = MaxOver(attempt.Ranks(), most);
  if (MinOver(attempt.Ranks(), least) == most) return static_cast<int>(most);
  attempt.Notes.push_back(
      text('\'', name, "' cannot be used, since only some blocks or pieces have it."));
  return 0;
}

std::string ArrayCalledId(const Attempt& attempt) {
  std::string found;
  for (const Block& block : attempt.Boundary) {
    for (const char* name : {"id", "ID", "Id", "iD"}) {
      if (found.empty() && block.Data->GetPointData()->HasArray(name)) found = name;
    }
  }
  return FirstText(attempt.Ranks(), found);
}

std::string NotesOf(const Attempt& attempt) {
  std::string all;
  for (const std::string& note : attempt.Notes) all += ' ' + note;
  return all;
}

Correspondence MatchByPickedArray(Attempt& attempt, const std::string& array) {
  const int components = ComponentsOf(attempt, array);
  std::optional<Correspondence> found;
  if (components == 1) {
    found = MatchByIds(attempt, array);
  } else if (components == 2 && array == KeyArrayName) {
    found = MatchByKeys(attempt);
  } else if (components == 2 || components == 3) {
    found = MatchByDisplacement(attempt, array);
  } else if (attempt.Notes.empty()) {
    attempt.Notes.push_back(components == 0
                                ? text("The deformed boundary has no point array '", array, "'.")
                                : text('\'', array, "' has ", components, " components."));
  }
  if (found) return std::move(*found);
  throw InvalidInput(
      text("The deformed boundary cannot be matched to the mesh by the array that was picked.",
           NotesOf(attempt),
           " Set Match Array to an array of ids or of displacements, or to Automatic."));
}

Correspondence MatchByFirstWay(Attempt& attempt) {
  Communicator* ranks = attempt.Ranks();
  if (ComponentsOf(attempt, KeyArrayName) == 2) return *MatchByKeys(attempt);
  std::set<std::string> tried{""};
  // Another solver's file counts its own points, but may have the mesh's node numbers.
  const std::string file = FirstText(ranks, FieldText(attempt.Boundary, FileFieldName));
  if (!file.empty() && file != FirstText(ranks, FieldText(attempt.MeshBlocks, FileFieldName))) {
    tried.insert(PointIdName);
    const IdTable* numbers = attempt.Mesh.Ids(attempt.MeshBlocks, NodeNumberName);
    if (numbers && numbers->IsGlobal() && ComponentsOf(attempt, NodeNumberName) == 1) {
      if (auto found = MatchByIds(attempt, NodeNumberName)) return std::move(*found);
    }
  }
  for (const std::string& array :
       {std::string("vtkOriginalPointIds"), GlobalIdsName(attempt.Boundary, ranks),
        GlobalIdsName(attempt.MeshBlocks, ranks), std::string("PointIds"),
        ArrayCalledId(attempt)}) {
    if (!tried.insert(array).second || ComponentsOf(attempt, array) != 1) continue;
    if (auto found = MatchByIds(attempt, array)) return std::move(*found);
  }
  if (const int components = ComponentsOf(attempt, "Displacement");
      components == 2 || components == 3) {
    if (auto found = MatchByDisplacement(attempt, "Displacement")) return std::move(*found);
  }
  if (auto found = MatchByOrder(attempt)) return std::move(*found);
  const std::int64_t points = CountOver(ranks, attempt.Boundary.PointCount());
  const std::int64_t meshPoints = CountOver(ranks, attempt.MeshBlocks.PointCount());
  throw InvalidInput(text("There is no way to match the ", points,
                          " points of the deformed boundary to the ", meshPoints, " of the mesh.",
                          NotesOf(attempt),
                          points > meshPoints ? " The two inputs may be swapped." : "",
                          " The boundary needs one of: (1) a point array of ids: "
                          "vtkOriginalPointIds, as Extract Mesh Boundary gives, global ids, "
                          "PointIds or id; (2) a vector array Displacement; (3) as many points as "
                          "the mesh; (4) the points and cells of Extract Surface "
                          "of the mesh. If you have only a new shape, use RBF Mesh Curving, which "
                          "needs no correspondence."));
}

/// A copy of the mesh or of its blocks' surfaces brings interior points, which must stay free.
void DropIncidental(Attempt& attempt, std::vector<Mention>& mentions) {
  const bool inside = std::any_of(mentions.begin(), mentions.end(), [&](const Mention& m) {
    return !attempt.Mesh.IsOnBoundary(m.Point);
  });
  if (!OnAnyRank(attempt.Ranks(), inside)) return;
  const std::optional<CopyOrder>& order = attempt.Order();
  if (!order || !order->CellsAgree) return;
  const auto incidental = [&](const Mention& m) {
    return m.Source != kNone && order->Incidental[m.Source] && !attempt.Mesh.IsOnBoundary(m.Point);
  };
  const bool closed = attempt.Mesh.Border.points.empty();
  if (!closed)
    mentions.erase(std::remove_if(mentions.begin(), mentions.end(), incidental), mentions.end());
}

/// Keeps one target for each point, and refuses two that differ by more than rounding.
class Settlement {
 public:
  explicit Settlement(const Attempt& attempt)
      : Work(attempt),
        Repeats(attempt.Mesh.Facts.size,
                OnAnyRank(attempt.Ranks(), attempt.Boundary.CountSinglePrecision() > 0)) {}

  Targets Settle(std::vector<Mention> mentions) const {
    std::stable_sort(mentions.begin(), mentions.end(),
                     [](const Mention& a, const Mention& b) { return a.Point < b.Point; });
    std::vector<Mention> settled;
    for (const Mention& mention : mentions) {
      if (settled.empty() || settled.back().Point != mention.Point) settled.push_back(mention);
      this->Join(settled.back(), mention);
    }
    if (this->Work.Ranks()) settled = this->AcrossRanks(settled);
    Targets targets;
    for (const Mention& mention : settled) {
      if (!mention.Target.allFinite()) {
        throw InvalidInput(text("The target of ", this->Name(mention.Point),
                                " is not finite. Make its displacement smaller."));
      }
      targets.ids.push_back(mention.Point);
      targets.positions.push_back(mention.Target);
    }
    return targets;
  }

 private:
  std::string Name(Index point) const {
    return this->Work.Mesh.NamePoint(this->Work.MeshBlocks, point);
  }

  std::string NameSource(const Mention& mention) const {
    return mention.Source == kNone ? "another rank" : this->Work.Boundary.NamePoint(mention.Source);
  }

  void Join(Mention& kept, const Mention& other) const {
    kept.Target = this->Repeats.join(kept.Target, other.Target, 0, [&] {
      return jobs::RepeatedTargets::Names{this->Name(kept.Point), this->NameSource(kept),
                                          this->NameSource(other)};
    });
  }

  std::vector<Mention> AcrossRanks(const std::vector<Mention>& mentions) const {
    const MeshIndex& mesh = this->Work.Mesh;
    std::vector<Mention> all(mesh.Whole.point_count(), {kNone, kNone, Vec3::Zero()});
    for (const Mention& mention : mentions) all[mention.Point] = mention;
    const auto join = [&](Mention& here, const Mention& sent) {
      if (sent.Point == kNone) return;
      const Mention other{static_cast<Index>(&here - all.data()), kNone, sent.Target};
      if (here.Point == kNone) here = other;
      this->Join(here, other);
    };
    mesh.Numbers.PointLoans.Return(
        all, [&](Index lender, const Mention& sent) { join(all[lender], sent); });
    mesh.Numbers.PointLoans.ForEachBorrower([&](Index point) { all[point].Point = kNone; });
    mesh.Share.combine(all, join);
    std::vector<Mention> settled;
    for (Index point = 0; point < count(all); ++point) {
      if (all[point].Point != kNone) settled.push_back({point, kNone, all[point].Target});
    }
    return settled;
  }

  const Attempt& Work;
  jobs::RepeatedTargets Repeats;
};

}  // namespace

Match MatchBoundary(MeshIndex& mesh, const Blocks& meshBlocks, const Blocks& boundary,
                    const std::string& array) {
  report_progress("Matching the boundary", 0);
  Attempt attempt{mesh, meshBlocks, boundary, boundary.ReadPoints(), {}, {}, {}};
  if (CountOver(mesh.Ranks(), boundary.PointCount()) == 0) {
    throw InvalidInput(
        "The deformed boundary has no points. Check the filters that make it, such as the range of "
        "a Threshold.");
  }
  if (DimensionOf(boundary, mesh.Ranks()) > mesh.Facts.dimension) {
    throw InvalidInput(
        "The inputs seem to be swapped: the deformed boundary has 3D cells and the mesh has none. "
        "Make the volume mesh the Input, and the surface the Deformed Boundary.");
  }
  Correspondence found =
      array.empty() ? MatchByFirstWay(attempt) : MatchByPickedArray(attempt, array);
  DropIncidental(attempt, found.Mentions);
  Match match{Settlement(attempt).Settle(std::move(found.Mentions)), {}, attempt.Warnings};
  std::int64_t points = 0;
  for (const Index point : match.Goals.ids) points += mesh.Share.owns_point(point);
  match.Figures = jobs::matching_figures(found.Way, found.Array, CountOver(mesh.Ranks(), points),
                                         text(found.Description, '.', NotesOf(attempt)));
  return match;
}

}  // namespace rbfmesh::filters
