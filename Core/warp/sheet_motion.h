// Brings the points of shells and interfaces back to their surfaces, after the interpolant.
//
// Where held points leave their surfaces, the sheets are carried along. The carrying field
// interpolates the affine motion that best explains those leaves, then that of each held body, and
// then what is left of them. So it is zero while all points slide, and a motion of the whole takes
// the sheets with it. As the leaves grow, the sheets are released to the mesh's interpolant, as a
// sliding patch is.
#pragma once

#include <deque>

#include "Core/constraints/placement.h"
#include "Core/warp/grid_warp.h"
#include "Core/warp/leaving_fit.h"

namespace rbfmesh {

/// All calls are collective, and all points here are SharedPoints unless they are the mesh's.
class SheetMotion {
 public:
  /// `outermost` has the anchors of the largest body. Keeps references to the first two.
  SheetMotion(const Domain& domain, const ConstraintMap& map, const std::vector<Index>& outermost,
              bool rough);
  SheetMotion(const SheetMotion&) = delete;
  SheetMotion& operator=(const SheetMotion&) = delete;

  bool empty() const { return sliders_.empty(); }
  /// Whether no held point has left its surface, beyond what single precision does.
  bool stay(const Placement& placement, const Points& points) const;
  /// The mesh's `points`, with the corners, then the folds and then the faces put back. Their
  /// neighbours go along. A curved one that nothing holds is first shifted back, since it may be
  /// further off than it is wide.
  Points restore(const Placement& placement, Points points) const;
  /// The same after a small disturbance, so that no neighbour need move. Anchors are settled too.
  Points project(const Placement& placement, Points points) const;

 private:
  friend class SheetDerivative;

  /// A point that is to stay on its sheet.
  struct Slider {
    Index point;
    const SlipSurface* surface;
    Mat3 response;  // to a leave, within the boundary if it slides on that too
  };
  /// A point that tells where the sheets have gone.
  struct Witness {
    Index point;
    std::vector<const SlipSurface*> surfaces;
    Mat3 inverse = Mat3::Zero();  // of the sum of their normal projectors
  };
  /// Some sliders that are put back together.
  struct Round {
    std::vector<Index> sliders;
    double sharpness = 1;  // how much sooner than the others it is released
    // Their moves are interpolated at `neighbours`, with zeros at the other sites.
    std::optional<Multilevel> levels{};
    Index sites = 0;
    const PointSubset* neighbours = nullptr;
    Multilevel::Probe probe{};
    std::optional<LeavingFit> shifts{};  // if each surface is only shifted back as a whole
  };
  struct Carry {
    // For each witness and each pass, where it is less the affine motion so far, and its leave
    // there.
    std::vector<Points> places, leaves;
    Points moves;  // for each slider
    double release = 0;

    double share(const Round& round) const;
  };

  void find_sliders();
  void find_witnesses(const std::vector<Index>& outermost);
  void fit_carry(bool rough);
  /// The fit that follows the measuring of the leaves in a pass; null after the last.
  const LeavingFit* fit_after(std::size_t pass) const;
  void plan_rounds(bool rough);
  Round& add_round(std::vector<Index> sliders, const std::vector<Index>& pinned,
                   const PointSubset& neighbours, bool rough);
  void add_shifts(Round& round) const;
  bool is_held(Index point) const { return point < map_.anchors.size() && map_.is_placed(point); }
  /// Whether it is a node of both a solid and a shell beside it.
  bool is_root(Index point) const;

  Points positions(const Placement& placement, const Points& points) const;
  Carry carry(const Points& at) const;
  /// For each of its sliders, how far it is off its carried surface.
  Points offsets(const Round& round, const Carry& carry, const Points& points) const;
  void apply(const Round& round, const Carry& carry, Points& points) const;

  const Domain& domain_;
  const ConstraintMap& map_;
  const SlipSurface still_{Mat3::Zero()};
  std::vector<double> spacings_;
  std::vector<Slider> sliders_;
  std::vector<Witness> witnesses_;  // none if none of them can move

  LeavingFit of_all_, of_bodies_;
  double release_rate_ = 0;  // by the sum of the squared leaves
  std::optional<Multilevel> carrying_;
  Points sliders_rest_;
  Lists slider_groups_;
  Multilevel::Probe at_sliders_{};

  std::deque<PointSubset> neighbours_;
  std::deque<Round> rounds_;
  Round last_;
};

}  // namespace rbfmesh
