// Runs a distributed job in one process, with a thread for each rank.
#pragma once

#include <condition_variable>
#include <functional>
#include <future>
#include <map>
#include <set>
#include <stdexcept>

#include "Core/mesh/partition.h"

namespace rbfmesh::testing {

/// One rank's cells and their halo. Points are numbered in the order in which cells use them.
struct Piece {
  Mesh mesh;
  Partition partition;
  std::vector<Index> points, cells;  ///< Their numbers in the whole mesh.
};

/// Where the ranks leave their messages.
class Mailroom {
 public:
  using Letters = std::vector<Communicator::Bytes>;
  explicit Mailroom(int size) : posted_(size) {}

  int size() const { return count(posted_); }
  Letters exchange(int rank, const Letters& outgoing) {
    posted_[rank] = outgoing;
    wait_for_all();
    Letters incoming;
    for (const Letters& letters : posted_) incoming.push_back(letters[rank]);
    wait_for_all();
    return incoming;
  }
  /// Makes the ranks that wait for this one throw.
  void leave() {
    const std::lock_guard lock(mutex_);
    deserted_ = true;
    changed_.notify_all();
  }

 private:
  void wait_for_all() {
    std::unique_lock lock(mutex_);
    const int round = arrivals_++ / size();
    changed_.notify_all();
    changed_.wait(lock, [&] { return arrivals_ / size() > round || deserted_; });
    if (arrivals_ / size() == round) throw std::runtime_error("Another rank has left.");
  }

  std::vector<Letters> posted_;
  std::mutex mutex_;
  std::condition_variable changed_;
  int arrivals_ = 0;
  bool deserted_ = false;
};

class RankThread : public Communicator {
 public:
  RankThread(Mailroom& room, int rank) : room_(room), rank_(rank) {}
  RankThread(const RankThread&) = delete;
  RankThread& operator=(const RankThread&) = delete;
  ~RankThread() override { room_.leave(); }

  int rank() const override { return rank_; }
  int size() const override { return room_.size(); }
  void reduce(std::vector<double>& values, Reduction reduction) override {
    std::vector<double> all;
    for (const auto& part : rbfmesh::exchange(*this, std::vector(size(), values))) {
      all.insert(all.end(), part.begin(), part.end());
    }
    for (std::size_t k = 0; k < all.size(); ++k) {
      double& value = values[k % values.size()];
      const double joined = reduction == Reduction::Sum ? value + all[k] : std::max(value, all[k]);
      value = k < values.size() ? all[k] : joined;
    }
  }
  std::vector<Bytes> exchange(const std::vector<Bytes>& outgoing) override {
    return room_.exchange(rank_, outgoing);
  }

 private:
  Mailroom& room_;
  int rank_;
};

/// The piece of a mesh without polyhedra that holds the cells whose `rank_of` is this rank.
inline Piece make_piece(const Mesh& mesh, const std::function<int(Index)>& rank_of,
                        Communicator& ranks) {
  Piece piece;
  std::map<Index, Index> numbers;
  std::vector<PointKey> keys;
  std::set<Index> taken;
  Index own_cells = 0;
  for (int layer = 0; layer < 3; ++layer) {
    const std::map<Index, Index> before = numbers;
    for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
      bool wanted = rank_of(cell) == ranks.rank();
      for (const Index point : mesh.cells[cell]) wanted = wanted || before.count(point) != 0;
      if (!wanted || !taken.insert(cell).second) continue;
      std::vector<Index> nodes;
      for (const Index point : mesh.cells[cell]) {
        if (numbers.try_emplace(point, count(keys)).second) {
          keys.push_back({static_cast<std::uint64_t>(point), 0});
          piece.points.push_back(point);
          piece.mesh.points.push_back(mesh.points[point]);
        }
        nodes.push_back(numbers[point]);
      }
      piece.cells.push_back(cell);
      piece.mesh.add_cell(mesh.elements[mesh.kinds[cell]], nodes);
    }
    if (layer == 0) own_cells = count(piece.cells);
  }
  piece.partition = Partition(ranks, piece.mesh, own_cells, keys);
  return piece;
}

/// Calls `job` on each of `size` ranks at once, and passes on the lowest rank's exception.
inline void on_ranks(const Mesh& mesh, int size, const std::function<int(Index)>& rank_of,
                     const std::function<void(const Piece&)>& job) {
  Mailroom room(size);
  std::vector<std::future<void>> runs;
  runs.reserve(size);
  for (int rank = 0; rank < size; ++rank) {
    runs.push_back(std::async(std::launch::async, [&, rank] {
      RankThread ranks(room, rank);
      job(make_piece(mesh, rank_of, ranks));
    }));
  }
  for (std::future<void>& run : runs) run.get();
}

}  // namespace rbfmesh::testing
