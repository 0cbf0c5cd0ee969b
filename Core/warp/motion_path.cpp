#include "Core/warp/motion_path.h"

#include <Eigen/SparseCholesky>
#include <algorithm>

namespace rbfmesh {

MotionPath::MotionPath(const Domain& domain, const ConstraintMap& map, Points targets)
    : map_(map), targets_(std::move(targets)), turns_(targets_.size(), Vec3::Zero()) {
  const Boundary& boundary = domain.boundary;
  const Points& rest = map.anchors.rest;
  const auto is_known = [&](Index anchor) {
    return map.anchors.is_given[anchor] ||
           (map.is_held[anchor] && map.slips.roles[anchor] == PointRole::Fixed);
  };
  const Lists simplices_of_point = transpose(boundary.simplices, count(rest));
  neighbours_ = parallel_lists(count(rest), [&](Index anchor, std::vector<Index>& list) {
    for (const Index s : is_known(anchor) ? simplices_of_point[anchor] : Span<Index>()) {
      for (const Index other : boundary.simplices[s]) {
        if (is_known(other) && rest[other] != rest[anchor] &&
            std::count(list.begin(), list.end(), other) == 0)
          list.push_back(other);
      }
    }
  });

  // Each point's turn is its parent's and a little more. The fixed points, which have none, go
  // first.
  std::vector<Index> roots = map.anchors.order, queue;
  std::stable_partition(roots.begin(), roots.end(),
                        [&](Index anchor) { return !map.anchors.is_given[anchor]; });
  Flags reached(rest.size(), 0);
  for (const Index root : roots) {
    if (std::exchange(reached[root], 1) != 0) continue;
    queue = {root};
    for (std::size_t k = 0; k < queue.size(); ++k) {
      if (k % 1024 == 0) check_cancelled();
      const Index anchor = queue[k];
      const Mat3 turn = rotation_matrix(turns_[anchor]);
      Points from, to;
      for (const Index other : neighbours_[anchor]) {
        from.emplace_back(turn * (rest[other] - rest[anchor]).normalized());
        to.emplace_back((targets_[other] - targets_[anchor]).normalized());
      }
      turns_[anchor] += rotation_vector(best_rotation(from, to, domain.orientation.plane_normal));
      for (const Index other : neighbours_[anchor]) {
        if (std::exchange(reached[other], 1) != 0) continue;
        turns_[other] = turns_[anchor];
        queue.push_back(other);
      }
    }
  }
}

double MotionPath::greatest_turn() const {
  return parallel_max(count(turns_), 0, [&](Index anchor) { return turns_[anchor].norm(); });
}

Points MotionPath::at(double share) const {
  // The unknowns are the departures from the straight way. A slight pull to it settles each body.
  const Points& rest = map_.anchors.rest;
  const Flags& is_given = map_.anchors.is_given;
  std::vector<Eigen::Triplet<double>> entries;
  Eigen::MatrixX3d sides = Eigen::MatrixX3d::Zero(count(rest), 3);
  for (Index a = 0; a < count(rest); ++a) {
    double diagonal = 0;
    for (const Index b : is_given[a] ? neighbours_[a] : Span<Index>()) {
      const Vec3 before = rest[a] - rest[b], after = targets_[a] - targets_[b],
                 turn = (turns_[a] + turns_[b]) / 2;
      const Vec3 edge = rotation_matrix(share * turn) *
                        ((1 - share) * before + share * (rotation_matrix(-turn) * after));
      const double weight = 1 / before.norm();
      sides.row(a) += weight * (edge - (1 - share) * before - share * after);
      diagonal += weight;
      if (is_given[b]) entries.emplace_back(a, b, -weight);
    }
    entries.emplace_back(a, a, diagonal > 0 ? (1 + 1e-10) * diagonal : 1);
  }
  Eigen::SparseMatrix<double> matrix(count(rest), count(rest));
  matrix.setFromTriplets(entries.begin(), entries.end());
  const Eigen::MatrixX3d departures =
      Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>>(matrix).solve(sides);
  return parallel_points(count(rest), [&](Index a) -> Vec3 {
    return rest[a] + share * (targets_[a] - rest[a]) + departures.row(a).transpose();
  });
}

}  // namespace rbfmesh
