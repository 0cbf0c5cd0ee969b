#include "Core/methods/beam_spacing.h"

#include <Eigen/SparseCholesky>
#include <algorithm>
#include <cmath>
#include <map>

#include "Core/quality/beams.h"
#include "Core/rbf/affine.h"
#include "Core/support/disjoint_sets.h"
#include "Core/support/parallel.h"
#include "Core/support/select.h"
#include "Core/support/smooth_step.h"

namespace rbfmesh {
namespace {

/// The even placement fades in as a segment's stretch falls from this share of its frame's to half
/// of that, or as a joint turns from this many radians more than at rest to twice as many.
constexpr double kCrushed = 0.6, kKinked = M_PI / 4;

/// Segments that free points join.
struct BeamFrame {
  std::vector<Index> segments;
  double kink = 0;
};

class Spacer {
 public:
  Spacer(const BeamSegments& segments, const Points& rest, const Flags& is_held, Points& positions)
      : ends_(segments.ends), rest_(rest), is_held_(is_held), positions_(positions) {}

  double length(const Points& at, Index s) const {
    return (at[ends_[s][1]] - at[ends_[s][0]]).norm();
  }

  /// From 0 to 1.
  double need(const BeamFrame& frame) const {
    double before = 0, after = 0, least = std::numeric_limits<double>::infinity();
    for (const Index s : frame.segments) {
      before += length(rest_, s);
      after += length(positions_, s);
      least = std::min(least, length(positions_, s) / length(rest_, s));
    }
    const double share = after > 0 ? least * before / after : 0;
    return std::max(smooth_step(2 - 2 * share / kCrushed), smooth_step(frame.kink / kKinked - 1));
  }

  void even_out(const BeamFrame& frame, double share) {
    std::map<Index, Index> rows;
    std::vector<Index> points;
    for (const Index s : frame.segments) {
      for (const Index point : ends_[s]) {
        if (rows.try_emplace(point, count(points)).second) points.push_back(point);
      }
    }
    const Affine motion = best_rigid(select(rest_, points), select(positions_, points));
    // The free rows get a trace of a spring too, for a frame that nothing holds.
    std::vector<Eigen::Triplet<double>> entries;
    Eigen::MatrixX3d load = Eigen::MatrixX3d::Zero(count(points), 3);
    for (const Index s : frame.segments) {
      const double stiffness = 1 / length(rest_, s);
      for (const int k : {0, 1}) {
        const Index from = ends_[s][k], to = ends_[s][1 - k];
        entries.emplace_back(rows[from], rows[from], (1 + 1e-13) * stiffness);
        if (is_held_[from]) continue;
        if (is_held_[to]) {
          load.row(rows[from]) += stiffness * (positions_[to] - motion(rest_[to]));
        } else {
          entries.emplace_back(rows[from], rows[to], -stiffness);
        }
      }
    }
    Eigen::SparseMatrix<double> matrix(count(points), count(points));
    matrix.setFromTriplets(entries.begin(), entries.end());
    const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> solver(matrix);
    if (solver.info() != Eigen::Success) return;
    const Eigen::MatrixX3d left = solver.solve(load);
    for (const auto& [point, row] : rows) {
      if (!is_held_[point])
        positions_[point] +=
            share * (motion(rest_[point]) + left.row(row).transpose() - positions_[point]);
    }
  }

 private:
  const Lists& ends_;
  const Points& rest_;
  const Flags& is_held_;
  Points& positions_;
};

}  // namespace

void space_beams(const Lists& beams, const Points& rest, const Flags& is_held, Points& positions) {
  const BeamSegments segments(beams, count(rest));
  const Lists& ends = segments.ends;
  Spacer spacer(segments, rest, is_held, positions);
  DisjointSets joined(count(rest));
  for (Index s = 0; s < ends.size(); ++s) {
    if (!is_held[ends[s][0]] && !is_held[ends[s][1]]) joined.join(ends[s][0], ends[s][1]);
  }
  std::map<Index, BeamFrame> frames;
  for (Index s = 0; s < ends.size(); ++s) {
    const Index point = ends[s][is_held[ends[s][0]] ? 1 : 0];
    if (!is_held[point] && spacer.length(rest, s) > 0)
      frames[joined.find(point)].segments.push_back(s);
  }
  for (const BeamSegments::Joint& joint : segments.joints) {
    const auto frame = frames.find(joined.find(joint.points[1]));
    if (frame != frames.end())
      frame->second.kink = std::max(frame->second.kink, joint.turn(positions) - joint.turn(rest));
  }
  for (const auto& [root, frame] : frames) {
    check_cancelled();
    if (const double share = spacer.need(frame); share > 0) spacer.even_out(frame, share);
  }
}

}  // namespace rbfmesh
