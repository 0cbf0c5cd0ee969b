#include "Core/optimize/region.h"

#include <algorithm>
#include <numeric>

#include "Core/mesh/unions.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

Index grain_of(const PieceBlock& block) {
  return 8 * std::max(1, 1536 / count(block.table->entries));
}

PieceEnergy join(const PieceEnergy& a, const PieceEnergy& b) {
  return {a.energy + b.energy, std::min(a.least_determinant, b.least_determinant),
          std::max(a.worst_distortion, b.worst_distortion)};
}

/// Whether some cell is curved, or far thinner than it is long.
bool has_stiff_cells(const Mesh& mesh, const SampledMesh& samples) {
  for (const PieceBlock& block : samples.blocks) {
    const auto is_stiff = [&](Index piece) {
      const Span<Index> nodes = mesh.cells[block.cells[piece]];
      double least = std::numeric_limits<double>::infinity(), greatest = 0;
      for (std::size_t k = 1; k < nodes.size(); ++k) {
        const double squared = (mesh.points[nodes[k]] - mesh.points[nodes[0]]).squaredNorm();
        least = std::min(least, squared);
        greatest = std::max(greatest, squared);
      }
      return greatest > 400 * least || !mesh.element(block.cells[piece]).is_linear() ? 1.0 : 0.0;
    };
    if (parallel_max(block.size(), 0, is_stiff) > 0) return true;
  }
  return false;
}

/// For each of the first `unknowns` nodes, those of them that share a piece with it, in order.
Lists coupling_pattern(const SampledMesh& samples, Index unknowns) {
  Lists pieces;
  for (const PieceBlock& block : samples.blocks) {
    for (std::size_t k = 0; k < block.nodes.size(); ++k) {
      if (block.nodes[k] < unknowns) pieces.values.push_back(block.nodes[k]);
      if ((k + 1) % block.table->node_count == 0)
        pieces.offsets.push_back(static_cast<std::int64_t>(pieces.values.size()));
    }
  }
  const Lists pieces_of_node = transpose(pieces, unknowns);
  return parallel_lists(unknowns, [&](Index node, std::vector<Index>& list) {
    const Span<Index> found = union_of(pieces, pieces_of_node[node], unknowns);
    list.assign(found.begin(), found.end());
    std::sort(list.begin(), list.end());
  });
}

/// Adds the matrices of the pieces [begin, end) to the rows and columns that are not `left_out`.
void assemble(const PieceBlock& block, Index begin, Index end, const std::vector<double>& matrices,
              const Flags& left_out, SparseMatrix& matrix) {
  const std::size_t n = block.table->node_count;
  // Each task takes every fourth run of rows, so that no two write to one.
  constexpr Index kTasks = 4;
  const auto add_rows = [&](Index task) {
    for (std::size_t k = 0; k < (end - begin) * n; ++k) {
      const Index row = block.nodes[begin * n + k];
      if (row >= matrix.size() || row / 64 % kTasks != task) continue;
      const Index* columns = &block.nodes[(begin + k / n) * n];
      for (std::size_t j = 0; j < n; ++j) {
        const Index column = columns[j];
        if (column >= matrix.size() || matrices[k * n + j] == 0) continue;
        if (row == column || !(left_out[row] || left_out[column]))
          matrix.at(row, column) += matrices[k * n + j];
      }
    }
  };
  parallel_for(kTasks, add_rows, 1);
}

}  // namespace

Region::Region(const Workspace& workspace, const Standing& start, const Flags& free,
               Sampling sampling, const Flags& cells)
    : workspace_(workspace),
      partition_(workspace.domain().partition),
      orientation_(start.orientation),
      samples_(workspace.domain().mesh(), sampling,
               cells.empty() ? workspace.cells_of(free) : cells),
      work_(samples_.work(partition_)),
      stiff_(has_stiff_cells(workspace.domain().mesh(), samples_)) {
  for (const PieceBlock& block : samples_.blocks)
    most_nodes_ = std::max<double>(most_nodes_, block.table->node_count);
  most_nodes_ = partition_.max(most_nodes_);
  renumber(free, start.points);
  link_nodes();
  for (Index k = 0; k < count(free_points_); ++k) {
    if (workspace.is_bound(free_points_[k])) bound_.push_back(k);
  }
  tangents_.resize(bound_.size());
  left_out_.assign(unknowns_, 0);
  if (partition_.ranks() == nullptr) return;
  const Lists& cells_of_point = workspace.domain().connectivity.cells_of_point;
  Flags own_points(free.size());
  for (Index point = 0; point < count(free); ++point) {
    own_points[point] =
        !cells_of_point[point].empty() && partition_.owns_cell(cells_of_point[point][0]);
  }
  const Flags first_layer = workspace.cells_of(own_points);
  for (Index k = 0; k < count(free_points_); ++k) {
    const Span<Index> around = cells_of_point[free_points_[k]];
    left_out_[k] =
        std::none_of(around.begin(), around.end(), [&](Index cell) { return first_layer[cell]; });
  }
  by_mesh_point_.assign(free.size(), Vec3::Zero());
}

void Region::renumber(const Flags& free, const Points& start) {
  std::vector<Index> number(free.size() + samples_.centres.size(), kNone), order;
  const auto take = [&](Index node) {
    if (number[node] != kNone) return number[node];
    order.push_back(node);
    return number[node] = count(order) - 1;
  };
  for (Index point = 0; point < count(free); ++point) {
    if (free[point]) take(point);
  }
  free_points_ = order;
  for (Index centre = count(free); centre < count(number); ++centre) take(centre);
  unknowns_ = count(order);
  for (PieceBlock& block : samples_.blocks) {
    for (Index& node : block.nodes) node = take(node);
  }
  std::vector<Index> centre_nodes = samples_.centres.values;
  for (Index& node : centre_nodes) node = take(node);
  const auto in_order = [&](const Points& points) {
    return centre_nodes.empty() ? select(points, order)
                                : select(samples_.with_centres(points), order);
  };
  rest_ = in_order(workspace_.domain().rest());
  current_ = in_order(start);
  samples_.centres.values = std::move(centre_nodes);
}

void Region::link_nodes() {
  Lists node_of_force;
  for (const PieceBlock& block : samples_.blocks) {
    for (const Index& node : block.nodes) {
      if (node < unknowns_) node_of_force.values.push_back(node);
      node_of_force.offsets.push_back(static_cast<std::int64_t>(node_of_force.values.size()));
    }
  }
  forces_of_node_ = transpose(node_of_force, unknowns_);
  forces_.resize(node_of_force.size());
  centres_of_point_ = transpose(samples_.centres, count(current_));
  pattern_ = coupling_pattern(samples_, unknowns_);
}

Points Region::gather(const Points& points) const { return select(points, free_points_); }

void Region::scatter(const Points& x, Points& points) const {
  for (std::size_t k = 0; k < x.size(); ++k) points[free_points_[k]] = x[k];
}

Configuration Region::configuration() const {
  return {rest_, current_, orientation_, workspace_.reference()};
}

void Region::project(Points& vectors) const {
  for (std::size_t k = 0; k < bound_.size(); ++k)
    vectors[bound_[k]] = tangents_[k] * vectors[bound_[k]];
}

void Region::share(Points& vectors, bool add) const {
  if (partition_.ranks() == nullptr) return;
  scatter(vectors, by_mesh_point_);
  if (add) {
    partition_.combine(by_mesh_point_, [](Vec3& here, const Vec3& sent) { here += sent; });
  } else {
    partition_.synchronize(by_mesh_point_);
  }
  vectors = gather(by_mesh_point_);
}

double Region::evaluate(Points& x, Points& gradient) {
  const auto bind = [&](Index k) {
    const Track::Foot foot = workspace_.slide(free_points_[bound_[k]], x[bound_[k]]);
    x[bound_[k]] = foot.point;
    tangents_[k] = foot.tangent;
  };
  parallel_for(count(bound_), bind, 256);
  if (workspace_.domain().dimension == 2) share(x, false);  // ranks hold different parts of a shell
  const Index free_count = count(free_points_);
  parallel_for(
      free_count, [&](Index k) { current_[k] = x[k]; }, 8192);
  parallel_for(unknowns_ - free_count,
               [&](Index c) { current_[free_count + c] = mean_of(current_, samples_.centres[c]); });

  totals_ = {};
  Vec3* forces = forces_.data();
  for (const PieceBlock& block : samples_.blocks) {
    const Index grain = grain_of(block);
    const std::size_t n = block.table->node_count;
    const auto run_chunk = [&](Index chunk) {
      const Index begin = chunk * grain, end = std::min(begin + grain, block.size());
      std::vector<PieceEnergy> pieces(end - begin);
      piece_gradients(block, begin, end, configuration(), workspace_.sizes(), density_,
                      pieces.data(), forces + begin * n);
      PieceEnergy sum;
      for (Index piece = begin; piece < end; ++piece) {
        if (partition_.owns_cell(block.cells[piece])) sum = join(sum, pieces[piece - begin]);
      }
      return sum;
    };
    totals_ = join(totals_, parallel_reduce((block.size() + grain - 1) / grain, PieceEnergy(),
                                            run_chunk, join, 1));
    forces += block.nodes.size();
  }
  const std::vector<PieceEnergy> of_ranks = all_gather(partition_.ranks(), std::vector{totals_});
  totals_ = std::accumulate(of_ranks.begin(), of_ranks.end(), PieceEnergy(), join);

  const auto force_on = [&](Index node) {
    Vec3 sum = Vec3::Zero();
    for (const Index k : forces_of_node_[node]) sum += forces_[k];
    return sum;
  };
  gradient.resize(free_count);
  parallel_for(
      free_count,
      [&](Index k) {
        gradient[k] = force_on(k);
        for (const Index c : centres_of_point_[k])
          gradient[k] += force_on(free_count + c) / count(samples_.centres[c]);
      },
      1024);
  project(gradient);
  share(gradient, false);
  return std::isnan(totals_.energy) ? std::numeric_limits<double>::infinity() : totals_.energy;
}

void Region::update_preconditioner() {
  preconditioner_.reset();
  // Centres are unknowns here, with no force on them, which spares the dense coupling through them.
  SparseMatrix matrix{pattern_, std::vector<double>(pattern_.values.size())};
  std::vector<double> matrices;
  for (const PieceBlock& block : samples_.blocks) {
    const std::size_t entries =
        static_cast<std::size_t>(block.table->node_count) * block.table->node_count;
    const Index wave = 16 * std::max(1, static_cast<Index>(32768 / entries));
    for (Index first = 0; first < block.size(); first += wave) {
      const Index size = std::min(wave, block.size() - first);
      matrices.resize(size * entries);
      parallel_chunks(size, std::min(grain_of(block), wave / 2), [&](Index begin, Index end) {
        piece_stiffnesses(block, first + begin, first + end, configuration(), workspace_.sizes(),
                          density_, &matrices[begin * entries]);
      });
      assemble(block, first, first + size, matrices, left_out_, matrix);
    }
  }
  for (Index row = 0; row < unknowns_; ++row) {
    if (!(matrix.at(row, row) > 0))
      matrix.at(row, row) = 1;  // a point of cells that have no volume
  }
  // Factors fill in little on a planar mesh, and multigrid is poor on stretched cells.
  const Index direct_size = workspace_.domain().dimension == 2 ? 100000 : stiff_ ? 40000 : 3000;
  preconditioner_ = std::make_unique<Multigrid>(std::move(matrix), direct_size);
}

Points Region::precondition(const Points& gradient) const {
  const bool whole = partition_.ranks() == nullptr && unknowns_ == count(gradient);
  Points side;
  if (!whole) {
    side = gradient;
    side.resize(unknowns_, Vec3::Zero());
    for (Index k = 0; k < unknowns_; ++k) {
      if (left_out_[k]) side[k].setZero();
    }
  }
  Points result = preconditioner_->solve(whole ? gradient : side);
  result.resize(gradient.size());
  project(result);
  share(result, true);
  return result;
}

double Region::dot(const Points& a, const Points& b) const {
  if (partition_.ranks() == nullptr)
    return parallel_sum(count(a), [&](Index k) { return a[k].dot(b[k]); });
  return partition_.sum(parallel_sum(count(a), [&](Index k) {
    return partition_.owns_point(free_points_[k]) ? a[k].dot(b[k]) : 0;
  }));
}

}  // namespace rbfmesh
