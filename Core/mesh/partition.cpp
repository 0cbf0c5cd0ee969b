#include "Core/mesh/partition.h"

#include <algorithm>
#include <map>

namespace rbfmesh {
namespace {

/// A rank's word that it holds a point.
struct Claim {
  PointKey key;
  Index rank;
  Index point;
  Index in_own_cell;
  Index padding = 0;
};

/// Where the owner of a point keeps it, and where the rank that asked does.
struct Copy {
  Index owner;
  Index owners_point;
  Index point;
};

Flags points_of_cells(const Mesh& mesh, Index begin, Index end) {
  Flags used(mesh.point_count(), 0);
  for (Index cell = begin; cell < end; ++cell) {
    for (const Index point : mesh.cells[cell]) used[point] = 1;
  }
  return used;
}

/// The points that another rank may hold too: those within two layers of the halo.
Flags near_halo(const Mesh& mesh, Index own_cells) {
  Flags near = points_of_cells(mesh, own_cells, mesh.cell_count());
  for (int layer = 0; layer < 2; ++layer) {
    const Flags before = near;
    for (Index cell = 0; cell < own_cells; ++cell) {
      bool touches = false;
      for (const Index point : mesh.cells[cell]) touches = touches || before[point];
      if (!touches) continue;
      for (const Index point : mesh.cells[cell]) near[point] = 1;
    }
  }
  return near;
}

/// Settles the claims that met on this rank, and addresses a Copy to each rank that lost.
std::vector<std::vector<Copy>> settle(const std::vector<std::vector<Claim>>& claims) {
  std::map<PointKey, Claim> winners;
  for (const auto& from_rank : claims) {
    for (const Claim& claim : from_rank) {
      Claim& winner = winners.try_emplace(claim.key, claim).first->second;
      if (claim.in_own_cell > winner.in_own_cell) winner = claim;
    }
  }
  std::vector<std::vector<Copy>> copies(claims.size());
  for (const auto& from_rank : claims) {
    for (const Claim& claim : from_rank) {
      const Claim& winner = winners.at(claim.key);
      if (winner.rank == claim.rank) continue;
      copies[claim.rank].push_back({winner.rank, winner.point, claim.point});
    }
  }
  return copies;
}

}  // namespace

Partition::Partition(Communicator& ranks, const Mesh& mesh, Index own_cells,
                     std::vector<PointKey> keys)
    : ranks_(&ranks),
      own_cells_(own_cells),
      keys_(std::move(keys)),
      owned_(mesh.point_count(), 1),
      copies_(ranks.size()) {
  // All claims to one point meet on the rank that its key picks.
  const Flags in_own_cell = points_of_cells(mesh, 0, own_cells);
  const Flags near = near_halo(mesh, own_cells);
  std::vector<std::vector<Claim>> claims(ranks.size());
  for (Index point = 0; point < mesh.point_count(); ++point) {
    if (!near[point]) continue;
    const PointKey& key = keys_[point];
    claims[(key[0] ^ key[1]) % claims.size()].push_back(
        {key, ranks.rank(), point, in_own_cell[point]});
  }
  Routes wanted(ranks.size());
  for (const auto& answers : rbfmesh::exchange(ranks, settle(rbfmesh::exchange(ranks, claims)))) {
    for (const Copy& copy : answers) {
      owned_[copy.point] = 0;
      copies_[copy.owner].push_back(copy.point);
      wanted[copy.owner].push_back(copy.owners_point);
    }
  }
  shared_ = rbfmesh::exchange(ranks, wanted);
}

std::vector<Index> Partition::find(const std::vector<PointKey>& keys) const {
  std::vector<Index> points(keys.size(), kNone);
  if (ranks_ == nullptr) {
    for (std::size_t k = 0; k < keys.size(); ++k) points[k] = static_cast<Index>(keys[k][0]);
  }
  for (Index point = 0; point < count(keys_); ++point) {
    const auto found = std::lower_bound(keys.begin(), keys.end(), keys_[point]);
    if (found != keys.end() && *found == keys_[point]) points[found - keys.begin()] = point;
  }
  return points;
}

void Partition::sum(std::vector<double>& values) const {
  if (ranks_ != nullptr) ranks_->reduce(values, Communicator::Reduction::Sum);
}

double Partition::reduce(double value, Communicator::Reduction reduction) const {
  if (ranks_ == nullptr) return value;
  std::vector<double> values{value};
  ranks_->reduce(values, reduction);
  return values[0];
}

}  // namespace rbfmesh
