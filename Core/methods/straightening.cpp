#include "Core/methods/straightening.h"

#include <algorithm>

#include "Core/mesh/straight_cells.h"
#include "Core/quality/validity.h"
#include "Core/support/hash.h"
#include "Core/support/parallel.h"
#include "Core/support/select.h"

namespace rbfmesh {
namespace {

/// The way from a node to its straight place has so many steps.
constexpr int kStraightSteps = 40;
/// The scaled Jacobian that a mended cell keeps, so that it survives a file's rounding.
constexpr double kMended = 0.02;

class Straightener {
 public:
  Straightener(const Domain& domain, const Points& points)
      : domain_(domain),
        mesh_(domain.mesh()),
        curved_(points),
        straight_(straight_field(mesh_, points, domain.partition)),
        now_(points),
        steps_(points.size(), 0),
        is_on_boundary_(points.size(), 0),
        floors_(mesh_.cell_count()) {
    for (const Vec3& point : domain.rest())
      turns_.push_back(
          std::llround(1e5 * (point - domain.centre).dot(Vec3(1, M_SQRT2, M_PI)) / domain.size));
    for (const Index point : domain.boundary.mesh_points) {
      if (point != kNone) is_on_boundary_[point] = 1;
    }
    const Validity before = certify(mesh_, points, domain.orientation),
                   at_best = certify(mesh_, straight_, domain.orientation);
    for (Index cell = 0; cell < mesh_.cell_count(); ++cell) {
      const double have = before.valid[cell] ? before.scaled_jacobian[cell] : 1;
      floors_[cell] = at_best.valid[cell] && domain.can_be_valid(cell)
                          ? std::min({kMended, have / 2, at_best.scaled_jacobian[cell] / 2})
                          : -2;
    }
  }

  Straightening run() {
    Flags moved(now_.size(), 1);
    while (domain_.partition.any(std::count(moved.begin(), moved.end(), 1) > 0)) {
      const std::vector<Index> poor = poor_cells_at(moved);
      moved.assign(moved.size(), 0);
      for (const Index cell : poor) {
        const Span<Index> nodes = mesh_.cells[cell];
        for (const Index node : nodes)
          moved[node] |= steps_[node] < kStraightSteps && straight_[node] != curved_[node];
      }
      domain_.partition.unite(moved);
      step(moved, 1);
    }
    for (const bool on_boundary : {true, false, true}) give_back(on_boundary);
    return result();
  }

 private:
  void step(const Flags& chosen, int by) {
    for (Index point = 0; point < count(now_); ++point) {
      if (!chosen[point]) continue;
      steps_[point] += by;
      now_[point] =
          curved_[point] + (straight_[point] - curved_[point]) * steps_[point] / kStraightSteps;
    }
  }

  /// Of this rank's own cells that have one of the `points`.
  std::vector<Index> poor_cells_at(const Flags& points) const {
    check_cancelled();
    Mesh some{{}, {}, mesh_.elements, {}, {}, {}, {}};
    Orientation orientation{{}, domain_.orientation.plane_normal, {}};
    std::vector<Index> cells, poor;
    for (Index cell = 0; cell < mesh_.cell_count() && domain_.partition.owns_cell(cell); ++cell) {
      const Span<Index> nodes = mesh_.cells[cell];
      if (floors_[cell] < 0 || is_polytope(mesh_.element(cell).shape()) ||
          std::none_of(nodes.begin(), nodes.end(), [&](Index node) { return points[node]; }))
        continue;
      cells.push_back(cell);
      some.cells.push_back(nodes);
    }
    some.kinds = select(mesh_.kinds, cells);
    orientation.signs = select(domain_.orientation.signs, cells);
    if (!domain_.orientation.shell_normals.empty())
      orientation.shell_normals = select(domain_.orientation.shell_normals, cells);
    const Validity found = certify(some, now_, orientation);
    for (Index k = 0; k < count(cells); ++k) {
      if (!found.valid[k] || found.scaled_jacobian[k] < floors_[cells[k]]) poor.push_back(cells[k]);
    }
    return poor;
  }

  /// Nodes take turns, so that one that must stay does not hold its neighbours.
  void give_back(bool on_boundary) {
    constexpr std::uint64_t kTurns = 7;
    for (std::uint64_t round = 0, idle = 0; idle < 2 * kTurns; ++round) {
      Flags trying(now_.size(), 0);
      for (Index point = 0; point < count(now_); ++point) {
        trying[point] = steps_[point] > 0 && (is_on_boundary_[point] != 0) == on_boundary &&
                        scramble(turns_[point] + round / kTurns) % kTurns == round % kTurns;
      }
      step(trying, -1);
      for (Flags back = trying;
           domain_.partition.any(std::count(back.begin(), back.end(), 1) > 0);) {
        const std::vector<Index> poor = poor_cells_at(back);
        back.assign(back.size(), 0);
        for (const Index cell : poor) {
          for (const Index node : mesh_.cells[cell]) back[node] |= trying[node];
        }
        domain_.partition.unite(back);
        step(back, 1);
        for (Index point = 0; point < count(back); ++point) trying[point] &= !back[point];
      }
      idle = domain_.partition.any(std::count(trying.begin(), trying.end(), 1) > 0) ? 0 : idle + 1;
    }
  }

  Straightening result() const {
    const Validity validity = certify(mesh_, now_, domain_.orientation);
    Straightening found{now_, domain_.count_cells([&](Index cell) {
                          return !validity.valid[cell] && domain_.can_be_valid(cell);
                        })};
    struct Move {
      double length = 0;
      Vec3 from = Vec3::Zero();
    } most;
    double nodes = 0;
    for (Index point = 0; point < count(now_); ++point) {
      const double length = (now_[point] - curved_[point]).norm();
      if (!is_on_boundary_[point] || !domain_.partition.owns_point(point) ||
          length <= 1e-12 * domain_.size)
        continue;
      ++nodes;
      if (length > most.length) most = {length, curved_[point]};
    }
    found.nodes = static_cast<std::int64_t>(domain_.partition.sum(nodes));
    for (const Move& move : all_gather(domain_.partition.ranks(), std::vector{most})) {
      if (move.length > found.distance)
        std::tie(found.distance, found.place) = std::pair(move.length, move.from);
    }
    return found;
  }

  const Domain& domain_;
  const Mesh& mesh_;
  Points curved_, straight_, now_;
  std::vector<int> steps_;
  std::vector<std::uint64_t> turns_;  // by place, which no numbering changes
  Flags is_on_boundary_;
  std::vector<double> floors_;  // for each cell; below 0 if it is not to be mended, or cannot be
};

}  // namespace

Straightening straighten(const Domain& domain, const Points& points) {
  return Straightener(domain, points).run();
}

}  // namespace rbfmesh
