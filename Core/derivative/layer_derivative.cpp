#include "Core/derivative/layer_derivative.h"

#include <Eigen/Geometry>
#include <cmath>

#include "Core/derivative/fit_slopes.h"

namespace rbfmesh {
namespace {

// Each wall node has these entries in a Variation; its slope has three.
constexpr Index kMiss = 0, kSlope = 1, kSqueeze = 4, kOfNode = 5;

/// How a facet's rotation turns, and how the logarithm of its size grows, with one of its edges.
struct EdgeSlopes {
  Mat3 turn;
  Vec3 growth;
};

std::array<EdgeSlopes, 2> facet_slopes(const Points& rest, const Points& walls, Span<Index> nodes,
                                       const Mat3& rotation, const Orientation& orientation) {
  const Vec3 u = walls[nodes[1]] - walls[nodes[0]];
  if (nodes.size() == 2) {
    const Vec3& normal = *orientation.plane_normal;
    return {{{normal * normal.cross(u).transpose() / u.squaredNorm(), u / u.squaredNorm()},
             {Mat3::Zero(), Vec3::Zero()}}};
  }
  const Vec3 v = walls[nodes[2]] - walls[nodes[0]], area = u.cross(v), normal = area.normalized();
  const Vec3 a = rotation * (rest[nodes[1]] - rest[nodes[0]]),
             b = rotation * (rest[nodes[2]] - rest[nodes[0]]);
  // The dual of the turned rest edges, but for a common factor.
  const std::array<Vec3, 2> duals{b.cross(normal), normal.cross(a)};
  const std::array<Mat3, 2> of_area{-skew(v) / area.norm(), skew(u) / area.norm()};
  std::array<EdgeSlopes, 2> slopes;
  for (int k = 0; k < 2; ++k) {
    const Vec3 spin = normal.cross(duals[k]) / (duals[0].dot(u) + duals[1].dot(v));
    slopes[k] = {skew(normal) * of_area[k] + normal * spin.transpose(),
                 of_area[k].transpose() * normal};
  }
  return slopes;
}

}  // namespace

LayerDerivative::LayerDerivative(Tape& tape, const WallLayers& layers, const Points& walls,
                                 const std::vector<double>& scales, const Points& points)
    : tape_(tape), layers_(layers), walls_(walls), scales_(scales), anchors_(count(walls)) {
  if (layers.simplices_.size() == 0) return;
  orientation_ = layers.orientation_at(points);
  facet_turns_ = layers.facet_turns(walls, orientation_);
  turn_sums_ = layers.turn_sums(facet_turns_);
  rotations_ = layers.rotations(turn_sums_);
  corrections_ = std::make_shared<const std::vector<WallLayers::Correction>>(
      layers.corrections(walls, scales, rotations_, points));
}

Variation LayerDerivative::with_means(Variation values, Index stride) const {
  const Lists& centres = layers_.centres_;
  const Index first = values.size, size = first + stride * centres.size();
  const auto for_each_share = [&centres, first, stride](const auto& visit) {
    for (Index c = 0; c < centres.size(); ++c) {
      for (const Index node : centres[c]) {
        for (Index k = 0; k < stride; ++k)
          visit(first + stride * c + k, stride * node + k, 1.0 / count(centres[c]));
      }
    }
  };
  const auto apply = [=](Points x) {
    x.resize(size, Vec3::Zero());
    for_each_share([&](Index mean, Index entry, double share) { x[mean] += share * x[entry]; });
    return x;
  };
  const auto transpose = [=](Points y) {
    for_each_share([&](Index mean, Index entry, double share) { y[entry] += share * y[mean]; });
    y.resize(first);
    return y;
  };
  return tape_.map(size, values, LinearMap{apply, transpose});
}

Variation LayerDerivative::wall_turns(Variation walls) const {
  const Points rest = layers_.with_centres(layers_.map_.anchors.rest),
               now = layers_.with_centres(walls_);
  Couplings moments, turns;
  for (Index s = 0; s < count(facet_turns_); ++s) {
    const Span<Index> nodes = layers_.simplices_[s];
    const Mat3& weighted = facet_turns_[s];
    if (weighted.isZero(0)) continue;
    const auto slopes = facet_slopes(rest, now, nodes, weighted, orientation_);
    for (const Index node : nodes) {
      if (node >= anchors_ || layers_.strength_[node] == 0) continue;
      const Mat3 against = weighted * rotations_[node].transpose();
      Mat3 of_first = Mat3::Zero();
      for (std::size_t k = 1; k < nodes.size(); ++k) {
        const Mat3 weight = (against.trace() * Mat3::Identity() - against) * slopes[k - 1].turn +
                            axial(against) * slopes[k - 1].growth.transpose();
        moments.push_back({node, nodes[k], weight});
        of_first -= weight;
      }
      moments.push_back({node, nodes[0], of_first});
    }
  }
  for (Index node = 0; node < anchors_; ++node) {
    if (layers_.strength_[node] > 0)
      turns.push_back({node, node, rotation_response(turn_sums_[node], rotations_[node])});
  }
  return tape_.map(anchors_, tape_.map(anchors_, with_means(walls, 1), std::move(moments)),
                   std::move(turns));
}

Variation LayerDerivative::gradients(Variation points) const {
  const WallLayers& layers = layers_;
  const Index anchors = anchors_;
  // Calls visit(anchor, its point, another point, the weight of the difference between those).
  const auto for_each_edge = [&layers, anchors](const auto& visit) {
    for (Index anchor = 0; anchor < anchors; ++anchor) {
      if (layers.strength_[anchor] == 0) continue;
      const Index point = layers.map_.anchors.mesh_points[anchor];
      const Mat3 inverse = layers.inverse_spread(point);
      layers.for_each_edge(point, [&](Index other, const Vec3& edge) {
        visit(anchor, point, other, Vec3(inverse * edge / edge.squaredNorm()));
      });
    }
  };
  const auto apply = [=](const Points& x) {
    Points y = zero_points(3 * anchors);
    for_each_edge([&](Index anchor, Index point, Index other, const Vec3& weight) {
      for (int k = 0; k < 3; ++k) y[3 * anchor + k] += weight[k] * (x[other] - x[point]);
    });
    return y;
  };
  const auto transpose = [=](const Points& y) {
    Points x = zero_points(points.size);
    for_each_edge([&](Index anchor, Index point, Index other, const Vec3& weight) {
      Vec3 pull = Vec3::Zero();
      for (int k = 0; k < 3; ++k) pull += weight[k] * y[3 * anchor + k];
      x[other] += pull;
      x[point] -= pull;
    });
    return x;
  };
  return tape_.map(3 * anchors, points, LinearMap{apply, transpose});
}

Variation LayerDerivative::corrections(Variation walls, Variation scales, Variation points) const {
  const AnchorSet& anchors = layers_.map_.anchors;
  const Variation misses = tape_.zero(anchors_), all = tape_.zero(kOfNode * anchors_);
  tape_.add(misses, walls);
  tape_.add(misses, tape_.select(points, anchors.mesh_points), -1);
  std::vector<Index> places(anchors_);
  for (Index node = 0; node < anchors_; ++node) places[node] = kOfNode * node + kMiss;
  tape_.scatter(all, misses, std::move(places));
  if (rotations_.empty()) return all;

  Couplings by_turn, by_scale, by_gradient_column, by_slope;
  for (Index node = 0; node < anchors_; ++node) {
    const double strength = layers_.strength_[node];
    if (strength == 0) continue;
    const WallLayers::Correction& correction = (*corrections_)[node];
    const Vec3& normal = layers_.normals_[node];
    const Vec3 push = correction.slope * normal;
    const Vec3 room = scales_[node] * rotations_[node] * normal - push / strength;
    const double rate =
        1 / (correction.squeeze * std::pow(room.squaredNorm() + push.squaredNorm(), 2));
    for (int k = 0; k < 3; ++k) {
      const Index column = kOfNode * node + kSlope + k, squeeze = kOfNode * node + kSqueeze;
      const Vec3 axis = rotations_[node].col(k);
      by_turn.push_back({column, node, -strength * scales_[node] * skew(axis)});
      by_scale.push_back({column, node, along(strength * axis)});
      by_gradient_column.push_back({column, 3 * node + k, -strength * Mat3::Identity()});
      if (!std::isfinite(rate)) continue;
      by_gradient_column.push_back(
          {squeeze, 3 * node + k, by_gradient(rate * push.squaredNorm() * normal[k] * room)});
      by_slope.push_back(
          {squeeze, column, by_gradient(-rate * room.squaredNorm() * normal[k] * push)});
    }
  }
  tape_.add(all, wall_turns(walls), std::move(by_turn));
  tape_.add(all, scales, std::move(by_scale));
  tape_.add(all, gradients(points), std::move(by_gradient_column));
  return tape_.in_turn(all, std::move(by_slope));
}

Variation LayerDerivative::restored(Variation walls, Variation scales, Variation points) const {
  if (layers_.simplices_.size() == 0) return points;
  const Variation nodes = with_means(corrections(walls, scales, points), kOfNode);
  // A foot's move is its weight times a blend of the corrections, and grows with their squeeze.
  struct Rates {
    double weight;
    Vec3 by_squeeze;
  };
  const WallLayers& layers = layers_;
  const auto rates = [&layers, corrections = corrections_](const WallLayers::Foot& foot) {
    const auto [move, length] = layers.blend(foot, *corrections);
    const double squared = foot.offset.squaredNorm(), weight = WallLayers::weight(foot, length);
    return Rates{weight,
                 weight * squared / (squared + length * length) * foot.length / length * move};
  };
  const auto apply = [=, &layers](const Points& x) {
    Points y = zero_points(points.size);
    parallel_for(count(layers.feet_), [&](Index f) {
      const WallLayers::Foot& foot = layers.feet_[f];
      const Span<Index> simplex = layers.simplices_[foot.simplex];
      const Rates rate = rates(foot);
      for (Index j = 0; j < count(simplex); ++j) {
        const Vec3* own = &x[std::size_t{kOfNode} * simplex[j]];
        Vec3 move = own[kMiss];
        for (int k = 0; k < 3; ++k) move += foot.offset[k] * own[kSlope + k];
        y[foot.point] +=
            foot.shares[j] * (rate.weight * move + own[kSqueeze].x() * rate.by_squeeze);
      }
    });
    return y;
  };
  const auto transpose = [=, &layers](const Points& y) {
    Points x = zero_points(nodes.size);
    for (const WallLayers::Foot& foot : layers.feet_) {
      const Span<Index> simplex = layers.simplices_[foot.simplex];
      const Rates rate = rates(foot);
      for (Index j = 0; j < count(simplex); ++j) {
        Vec3* own = &x[std::size_t{kOfNode} * simplex[j]];
        const Vec3 pull = foot.shares[j] * rate.weight * y[foot.point];
        own[kMiss] += pull;
        for (int k = 0; k < 3; ++k) own[kSlope + k] += foot.offset[k] * pull;
        own[kSqueeze].x() += foot.shares[j] * rate.by_squeeze.dot(y[foot.point]);
      }
    }
    return x;
  };
  const Variation result = tape_.map(points.size, nodes, LinearMap{apply, transpose});
  tape_.add(result, points);
  return result;
}

}  // namespace rbfmesh
