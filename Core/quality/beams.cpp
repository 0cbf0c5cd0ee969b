#include "Core/quality/beams.h"

#include <Eigen/Geometry>
#include <cmath>
#include <limits>

#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr double kFoldingTurn = 120 * M_PI / 180;
constexpr double kDoubledBack = 179 * M_PI / 180;  // a truss may have sharp corners

/// Whether the tangent of a quadratic beam points backwards at an end.
bool turns_back(const Vec3& first, const Vec3& middle, const Vec3& last) {
  const double share = (middle - first).dot(last - first) / (last - first).squaredNorm();
  return std::abs(share - 0.5) > 0.25 + 1e-6;
}

}  // namespace

BeamSegments::BeamSegments(const Lists& beams, Index point_count) {
  for (Index beam = 0; beam < beams.size(); ++beam) {
    const Span<Index> nodes = beams[beam];
    for (std::size_t k = 1; k < nodes.size(); ++k) {
      ends.push_back({nodes[k - 1], nodes[k]});
      beam_of.push_back(beam);
    }
  }
  const Lists of_point = transpose(ends, point_count);
  for (Index point = 0; point < point_count; ++point) {
    const Span<Index> met = of_point[point];
    if (met.size() != 2) continue;
    const auto beyond = [&](Index segment) {
      return ends[segment][ends[segment][0] == point ? 1 : 0];
    };
    if (beyond(met[0]) != beyond(met[1]))
      joints.push_back({{beyond(met[0]), point, beyond(met[1])}, {met[0], met[1]}});
  }
}

double BeamSegments::Joint::turn(const Points& at) const {
  const Vec3 in = at[points[1]] - at[points[0]], out = at[points[2]] - at[points[1]];
  return std::atan2(in.cross(out).norm(), in.dot(out));
}

Validity certify_beams(const Lists& beams, const Points& rest, const Points& positions) {
  const BeamSegments segments(beams, count(positions));
  const auto length = [&](Index s) {
    return (positions[segments.ends[s][1]] - positions[segments.ends[s][0]]).norm();
  };
  Validity validity{std::vector(beams.size(), 1.0), Flags(beams.size())};
  std::vector<double>& ratios = validity.scaled_jacobian;
  for (const BeamSegments::Joint& joint : segments.joints) {
    const double turn = joint.turn(positions);
    const auto [a, b] = joint.segments;
    if (turn > kDoubledBack || turn > joint.turn(rest) + kFoldingTurn)
      ratios[segments.beam_of[length(a) < length(b) ? a : b]] = -1;
  }
  for (Index s = 0; s < segments.ends.size(); ++s) {
    const double rounding =
        4 * std::numeric_limits<double>::epsilon() * positions[segments.ends[s][0]].norm();
    if (!(length(s) > rounding)) ratios[segments.beam_of[s]] = 0;
  }
  for (Index beam = 0; beam < beams.size(); ++beam) {
    const Span<Index> nodes = beams[beam];
    if (nodes.size() == 3 &&
        turns_back(positions[nodes[0]], positions[nodes[1]], positions[nodes[2]]))
      ratios[beam] = -1;
    validity.valid[beam] = ratios[beam] > 0;
  }
  return validity;
}

}  // namespace rbfmesh
