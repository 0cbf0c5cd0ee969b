#include <vtkPointData.h>

#include <limits>

#include "Filters/Data/Arrays.h"
#include "Filters/Job/Job.h"
#include "Filters/Matching/Ways.h"
#include "Jobs/given_places.h"

namespace rbfmesh::filters {
namespace {

constexpr double Nowhere = std::numeric_limits<double>::infinity();

/// A point of the deformed boundary, and the motion that it asks for.
struct Push {
  Vec3 Position;
  Vec3 Vector;
  Index Rank;
  Index Source;
};

/// One guess at how the boundary's points lie.
struct Guess {
  bool Warped;      ///< On their targets, not on the mesh's points.
  bool OnBoundary;  ///< For points of the mesh's boundary only.
  /// Written with as few as six digits. Then the nearest point must be much nearer than the next.
  bool Coarse;

  Vec3 Origin(const Push& push) const {
    return this->Warped ? Vec3(push.Position - push.Vector) : push.Position;
  }
};

class Locating {
 public:
  Locating(Attempt& attempt, const std::string& array) : Work(attempt), Mesh(attempt.Mesh) {
    const Blocks& boundary = attempt.Boundary;
    bool single = boundary.CountSinglePrecision() + attempt.MeshBlocks.CountSinglePrecision() > 0;
    Points vectors(boundary.PointCount());
    for (int b = 0; b < boundary.Count(); ++b) {
      vtkDataArray* values = boundary[b].Data->GetPointData()->GetArray(array.c_str());
      const Index first = boundary.PointStarts()[b];
      ReadVectors(values, boundary.PointStarts()[b + 1] - first, vectors.data() + first);
      single = single || values->GetDataType() == VTK_FLOAT;
    }
    for (Index i = 0; i < count(vectors); ++i) {
      if (!vectors[i].allFinite()) {
        throw InvalidInput(text("The vector in '", array, "' of ", boundary.NamePoint(i),
                                " is not finite: ", place(vectors[i]),
                                ". Repair or remove that point."));
      }
      this->Pushes.push_back({attempt.Positions[i], vectors[i], RankOf(attempt.Ranks()), i});
    }
    this->Rounding = OnAnyRank(attempt.Ranks(), single) ? 3e-7 : 1e-14;
  }

  /// Where the boundary is a copy of the mesh, its order says which points to compare with.
  std::optional<std::vector<Mention>> InOrder(const CopyOrder& order, const Guess& guess) const {
    std::vector<Mention> mentions;
    bool fits = true;
    for (Index i = 0; i < count(this->Pushes) && fits; ++i) {
      if (order.Points[i] == kNone) continue;
      const Push& push = this->Pushes[i];
      fits = (this->Mesh.Whole.points[order.Points[i]] - guess.Origin(push)).norm() <=
             this->Tolerance(push, guess);
      mentions.push_back(this->MentionOf(order.Points[i], push));
    }
    return OnEveryRank(this->Work.Ranks(), fits) ? std::optional(std::move(mentions))
                                                 : std::nullopt;
  }

  /// Gives every rank all the points, since any rank may hold the one that is meant.
  void Spread() { this->Pushes = all_gather(this->Work.Ranks(), std::move(this->Pushes)); }

  std::optional<std::vector<Mention>> Search(const Guess& guess) {
    const formats::PointLocator& locator =
        guess.OnBoundary ? this->Mesh.BoundaryLocator() : this->Mesh.MeshLocator();
    std::vector<double> closeness(this->Pushes.size());
    const Lists nearest =
        parallel_lists(count(this->Pushes), [&](Index i, std::vector<Index>& list) {
          const Push& push = this->Pushes[i];
          const jobs::PointsAtPlace found = jobs::points_at(
              locator, guess.Origin(push), this->Tolerance(push, guess), guess.Coarse);
          list.insert(list.end(), found.points.begin(), found.points.end());
          closeness[i] = -found.distance;
        });
    std::vector<double> best = closeness;
    if (this->Work.Ranks() && !guess.OnBoundary)
      this->Work.Ranks()->reduce(best, Communicator::Reduction::Max);
    if (const auto lost = std::find(best.begin(), best.end(), -Nowhere); lost != best.end()) {
      if (!guess.Warped) this->Lost = this->Pushes[lost - best.begin()];
      return std::nullopt;
    }
    std::vector<Mention> mentions;
    for (Index i = 0; i < nearest.size(); ++i) {
      for (const Index hit : nearest[i]) {
        const Index point = guess.OnBoundary ? this->Mesh.Border.mesh_points[hit] : hit;
        if (point != kNone && closeness[i] == best[i])
          mentions.push_back(this->MentionOf(point, this->Pushes[i]));
      }
    }
    return mentions;
  }

  std::string NameLost() const {
    const bool here = this->Lost && this->Lost->Rank == RankOf(this->Work.Ranks());
    return FirstText(this->Work.Ranks(),
                     here ? text(this->Work.Boundary.NamePoint(this->Lost->Source), " at ",
                                 place(this->Lost->Position))
                          : "");
  }

 private:
  double Tolerance(const Push& push, const Guess& guess) const {
    const double reach = push.Position.norm() + push.Vector.norm();
    return guess.Coarse ? 1e-5 * (reach + this->Mesh.Facts.size)
                        : this->Rounding * reach + 1e-14 * this->Mesh.Facts.size;
  }

  Mention MentionOf(Index point, const Push& push) const {
    return {point, push.Rank == RankOf(this->Work.Ranks()) ? push.Source : kNone,
            this->Mesh.Whole.points[point] + push.Vector};
  }

  Attempt& Work;
  MeshIndex& Mesh;
  std::vector<Push> Pushes;
  double Rounding = 0;
  std::optional<Push> Lost;
};

Correspondence Described(const std::string& array, const Guess& guess,
                         std::vector<Mention> mentions) {
  return {"displacement", array,
          text("by the vectors in '", array, "', with the points ",
               guess.Warped ? "on their targets" : "on the mesh"),
          std::move(mentions)};
}

}  // namespace

std::optional<Correspondence> MatchByDisplacement(Attempt& attempt, const std::string& array) {
  Locating locating(attempt, array);
  if (const std::optional<CopyOrder>& order = attempt.Order()) {
    for (const bool warped : {false, true}) {
      const Guess guess{warped, false, false};
      if (auto mentions = locating.InOrder(*order, guess))
        return Described(array, guess, std::move(*mentions));
    }
    if (order->CellsAgree) {
      attempt.Notes.push_back(text(
          '\'', array, "' cannot be used, since the points have been moved by something else."));
      return std::nullopt;
    }
  }
  locating.Spread();
  for (const bool coarse : {false, true}) {
    for (const bool onBoundary : {true, false}) {
      for (const bool warped : {false, true}) {
        const Guess guess{warped, onBoundary, coarse};
        if (auto mentions = locating.Search(guess))
          return Described(array, guess, std::move(*mentions));
      }
    }
  }
  attempt.Notes.push_back(text('\'', array, "' cannot be used, since ", locating.NameLost(),
                               " does not lie on a point of the mesh, and the points do not all "
                               "lie on their targets either, "
                               "as they do after Warp By Vector with a scale factor of 1."));
  return std::nullopt;
}

}  // namespace rbfmesh::filters
