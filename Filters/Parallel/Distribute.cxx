#include "Filters/Parallel/Distribute.h"

#include <numeric>
#include <unordered_map>

#include "Core/support/select.h"
#include "Filters/Data/Digest.h"
#include "Filters/Data/IdTable.h"
#include "Filters/Import/MeshEditing.h"
#include "Filters/Job/Job.h"
#include "Filters/Parallel/Halo.h"
#include "Filters/Parallel/Keys.h"
#include "Formats/mesh/point_locator.h"
#include "Formats/mesh/rim.h"

namespace rbfmesh::filters {
namespace {

/// Asks for the point with this id, if it is not NoId, or else at this place.
struct Search {
  Vec3 Position;
  double Tolerance;
  std::int64_t Id;
};

struct Finding {
  Vec3 Position = Vec3::Zero();
  PointKey Key{};
  std::int64_t Point = kNone;
};

/// For each point, where another rank keeps it; Rank is kNone if none does, or if this rank's cells
/// use it.
struct Lender {
  Index Rank = kNone;
  Finding There;
};

class Distributor {
 public:
  Distributor(Mesh& mesh, Communicator& ranks)
      : Piece(mesh),
        Ranks(ranks),
        Used(UsedPoints(mesh)),
        Reach(MaxOver(&ranks, formats::reach_of(mesh.points))),
        Border(formats::find_rim(mesh, Reach)),
        Near(ranks, this->OwnBox()) {}

  void NamePoints(const std::vector<std::int64_t>& globalIds) {
    if (CanServeAsKeys(globalIds, this->Piece, this->Used, &this->Ranks)) {
      this->Ids = globalIds;
      for (const std::int64_t id : globalIds) this->Keys.push_back(KeyOfId(id));
      this->Keys.resize(this->Used.size());
    } else {
      this->SnapRim();
      this->Keys = KeysOfPositions(this->Piece, this->Border.points, &this->Ranks);
    }
    // To Core, the points that only ride along are this rank's alone.
    for (Index point = 0; point < count(this->Used); ++point) {
      if (this->Used[point]) continue;
      this->Riders.push_back(point);
      this->Keys[point] = {static_cast<std::uint64_t>(point),
                           ~static_cast<std::uint64_t>(this->Ranks.rank())};
    }
  }

  /// For each rider, the lowest rank whose cells use that point.
  std::vector<Lender> FindLenders() const {
    std::vector<Search> searches;
    for (const Index point : this->Riders) {
      searches.push_back({this->Piece.points[point], formats::rounding_at(this->Reach),
                          this->Ids.empty() ? NoId : this->Ids[point]});
    }
    std::vector<Lender> lenders(searches.size());
    const auto hear = [&](Index k, int rank, const Finding& found) {
      const auto miss = [&](const Finding& f) {
        return (f.Position - searches[k].Position).norm();
      };
      if (found.Point != kNone &&
          (lenders[k].Rank == kNone || miss(found) < miss(lenders[k].There))) {
        lenders[k] = {rank, found};
      }
    };
    this->Near.Ask<Finding>(
        select(this->Piece.points, this->Riders), searches, false,
        [&](const auto& asked) { return this->FindAnywhere(asked); }, hear);
    return lenders;
  }

  Mesh& Piece;
  Communicator& Ranks;
  Flags Used;
  double Reach;
  formats::Rim Border;
  Neighbourhood Near;
  std::vector<PointKey> Keys;
  std::vector<Index> Riders;

 private:
  Eigen::AlignedBox3d OwnBox() const {
    Eigen::AlignedBox3d box;
    for (Index point = 0; point < count(this->Used); ++point) {
      if (this->Used[point]) box.extend(this->Piece.points[point]);
    }
    const Vec3 margin = Vec3::Constant(formats::rounding_at(this->Reach));
    return box.isEmpty() ? box : Eigen::AlignedBox3d(box.min() - margin, box.max() + margin);
  }

  Finding Found(Index point) const {
    return {this->Piece.points[point], this->Keys.empty() ? PointKey{} : this->Keys[point], point};
  }

  /// Answers the searches that have no answer yet from the points of the rim.
  std::vector<Finding> FindOnRim(const std::vector<Search>& asked,
                                 std::vector<Finding> found) const {
    if (std::none_of(found.begin(), found.end(), [](const Finding& f) { return f.Point == kNone; }))
      return found;
    const formats::PointLocator locator(select(this->Piece.points, this->Border.points));
    parallel_for(count(asked), [&](Index k) {
      if (found[k].Point != kNone || asked[k].Id != NoId) return;
      for (const auto& hit : locator.nearest(asked[k].Position, 1)) {
        if (hit.distance <= std::min(asked[k].Tolerance, this->Border.tolerances[hit.point])) {
          found[k] = this->Found(this->Border.points[hit.point]);
        }
      }
    });
    return found;
  }

  std::vector<Finding> FindAnywhere(const std::vector<Search>& asked) const {
    const auto name = [](const Vec3& position, std::int64_t id) {
      return id == NoId ? HashOf(position) : Mix(id);
    };
    std::unordered_map<std::uint64_t, Index> wanted;
    for (const Search& search : asked) wanted.emplace(name(search.Position, search.Id), kNone);
    for (Index point = 0; point < count(this->Used) && !wanted.empty(); ++point) {
      if (!this->Used[point]) continue;
      for (const std::int64_t id : {NoId, this->Ids.empty() ? NoId : this->Ids[point]}) {
        if (const auto entry = wanted.find(name(this->Piece.points[point], id));
            entry != wanted.end())
          entry->second = point;
      }
    }
    std::vector<Finding> found;
    for (const Search& search : asked) {
      const Index point = wanted[name(search.Position, search.Id)];
      found.push_back(point == kNone ? Finding() : this->Found(point));
    }
    return this->FindOnRim(asked, std::move(found));
  }

  /// Gives points that differ between pieces by rounding only the position on the lowest rank.
  void SnapRim() {
    std::vector<Search> searches;
    for (std::size_t k = 0; k < this->Border.points.size(); ++k) {
      searches.push_back(
          {this->Piece.points[this->Border.points[k]], this->Border.tolerances[k], NoId});
    }
    std::vector<int> takenFrom(searches.size(), this->Ranks.rank());
    const auto hear = [&](Index k, int rank, const Finding& found) {
      if (found.Point == kNone || rank >= takenFrom[k]) return;
      takenFrom[k] = rank;
      this->Piece.points[this->Border.points[k]] = found.Position;
    };
    const auto answer = [&](const std::vector<Search>& asked) {
      return this->FindOnRim(asked, std::vector<Finding>(asked.size()));
    };
    this->Near.Ask<Finding>(select(this->Piece.points, this->Border.points), searches, false,
                            answer, hear);
  }

  std::vector<std::int64_t> Ids;  // empty unless they serve as keys
};

/// Makes riders borrow from their lenders, and stand for the halo's point where it has the same
/// one.
void LendPoints(const Distributor& work, const std::vector<Lender>& lenders, Numbering& numbers) {
  std::unordered_map<PointKey, Index, KeyHash> inHalo;
  for (Index point = count(work.Used); point < count(work.Keys); ++point)
    inHalo.emplace(work.Keys[point], point);
  std::vector<Index> renumbered(work.Used.size());
  std::iota(renumbered.begin(), renumbered.end(), 0);
  ByRank<Index> borrowers(work.Ranks.size());
  ByRank<Index> lent(work.Ranks.size());
  for (std::size_t k = 0; k < lenders.size(); ++k) {
    if (lenders[k].Rank == kNone) continue;
    if (const auto same = inHalo.find(lenders[k].There.Key); same != inHalo.end())
      renumbered[work.Riders[k]] = same->second;
    borrowers[lenders[k].Rank].push_back(renumbered[work.Riders[k]]);
    lent[lenders[k].Rank].push_back(static_cast<Index>(lenders[k].There.Point));
  }
  for (Index& point : numbers.MeshPoints) point = renumbered[point];
  numbers.PointLoans = Loans(work.Ranks, std::move(borrowers), lent);
}

void LendCells(const Distributor& work, const std::vector<Lender>& lenders, const Copies& copies,
               Numbering& numbers) {
  if (!OnAnyRank(&work.Ranks, !copies.Sources.empty())) return;
  std::vector<std::uint64_t> names(work.Keys.size());
  for (std::size_t point = 0; point < names.size(); ++point)
    names[point] = HashOf(work.Keys[point]);
  for (std::size_t k = 0; k < lenders.size(); ++k) {
    if (lenders[k].Rank != kNone) names[work.Riders[k]] = HashOf(lenders[k].There.Key);
  }
  const PointNames nameOf = [&](Index point) { return names[point]; };
  Points places;
  std::vector<std::uint64_t> hashes;
  for (Index k = 0; k < copies.Cells.size(); ++k) {
    places.push_back(work.Piece.points[copies.Cells[k][0]]);
    hashes.push_back(HashOfSet(copies.Cells[k], nameOf));
  }
  ByRank<Index> borrowers(work.Ranks.size());
  ByRank<Index> lent(work.Ranks.size());
  const auto answer = [&](const std::vector<std::uint64_t>& asked) {
    return FindCells(work.Piece, count(numbers.Sources), asked, nameOf);
  };
  work.Near.Ask<Index>(places, hashes, true, answer, [&](Index k, int rank, Index cell) {
    if (cell == kNone) return;
    borrowers[rank].push_back(copies.Sources[k]);
    lent[rank].push_back(cell);
  });
  numbers.CellLoans = Loans(work.Ranks, std::move(borrowers), lent);
  numbers.Twins = FindTwins(work.Piece, copies, nameOf);
}

}  // namespace

void Distribute(ImportedMesh& imported, const std::vector<std::int64_t>& globalIds,
                const Copies& copies, Communicator& ranks) {
  report_progress("Joining the pieces", 0);
  Distributor work(imported.Whole, ranks);
  work.NamePoints(globalIds);
  const std::vector<Lender> lenders = work.FindLenders();
  AddHalo(imported.Whole, work.Keys, work.Border.points, work.Near);
  LendPoints(work, lenders, imported.Numbers);
  LendCells(work, lenders, copies, imported.Numbers);
  imported.Share =
      Partition(ranks, imported.Whole, count(imported.Numbers.Sources), std::move(work.Keys));
}

}  // namespace rbfmesh::filters
