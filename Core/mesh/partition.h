// One rank's share of a distributed mesh.
#pragma once

#include <array>

#include "Core/mesh/mesh.h"
#include "Core/support/communicator.h"

namespace rbfmesh {

/// Names a point: equal on every rank that holds the point, and different from all others.
using PointKey = std::array<std::uint64_t, 2>;

/// Says which of the cells and points here this rank answers for, and keeps copies in step.
///
/// A rank's Mesh lists its own cells first and then a halo of other ranks' cells: those that touch
/// a point of its own cells, and those that touch a point of these. A point belongs to the lowest
/// rank whose own cells use it. The default Partition is a serial job, and costs nothing.
class Partition {
 public:
  Partition() = default;
  /// Collective. `keys` has one entry for each point, and `ranks` must outlive this object.
  Partition(Communicator& ranks, const Mesh& mesh, Index own_cells, std::vector<PointKey> keys);

  /// Null in a serial job.
  Communicator* ranks() const { return ranks_; }
  bool owns_cell(Index cell) const { return ranks_ == nullptr || cell < own_cells_; }
  bool owns_point(Index point) const { return ranks_ == nullptr || owned_[point] != 0; }
  PointKey key(Index point) const {
    return ranks_ == nullptr ? PointKey{static_cast<std::uint64_t>(point), 0} : keys_[point];
  }

  /// For each of some sorted keys, the point here that has it, or kNone.
  std::vector<Index> find(const std::vector<PointKey>& keys) const;

  // The rest is collective.
  double sum(double value) const { return reduce(value, Communicator::Reduction::Sum); }
  double max(double value) const { return reduce(value, Communicator::Reduction::Max); }
  double min(double value) const { return -max(-value); }
  bool any(bool value) const { return max(value ? 1 : 0) > 0; }
  /// Sums each value over the ranks, in place.
  void sum(std::vector<double>& values) const;

  /// Overwrites each copy of a point's value with its owner's.
  template <class T>
  void synchronize(std::vector<T>& values) const {
    transfer(values, shared_, copies_, [](T& here, const T& sent) { here = sent; });
  }
  /// Calls join(owner's value, copy's value) for each copy in rank order, then synchronizes.
  template <class T, class Join>
  void combine(std::vector<T>& values, const Join& join) const {
    transfer(values, copies_, shared_, join);
    synchronize(values);
  }
  /// Sets each point's flag on every rank that holds the point, if any of them has it set.
  void unite(Flags& flags) const {
    combine(flags, [](std::uint8_t& here, std::uint8_t sent) { here |= sent; });
  }

 private:
  using Routes = std::vector<std::vector<Index>>;  // for each rank, points here

  double reduce(double value, Communicator::Reduction reduction) const;

  template <class T, class Join>
  void transfer(std::vector<T>& values, const Routes& from, const Routes& to,
                const Join& join) const {
    if (ranks_ == nullptr) return;
    std::vector<std::vector<T>> outgoing(from.size());
    for (std::size_t rank = 0; rank < from.size(); ++rank) {
      for (const Index point : from[rank]) outgoing[rank].push_back(values[point]);
    }
    const auto incoming = rbfmesh::exchange(*ranks_, outgoing);
    for (std::size_t rank = 0; rank < to.size(); ++rank) {
      for (std::size_t k = 0; k < to[rank].size(); ++k)
        join(values[to[rank][k]], incoming[rank][k]);
    }
  }

  Communicator* ranks_ = nullptr;
  Index own_cells_ = 0;
  std::vector<PointKey> keys_;
  Flags owned_;
  Routes shared_;  // points owned here, of which that rank has a copy
  Routes copies_;  // points here that that rank owns, in the same order
};

}  // namespace rbfmesh
