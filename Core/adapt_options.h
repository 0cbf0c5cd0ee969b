// What a caller asks of adapt(). The symbols are those of the paper.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "Core/boundary_conditions.h"
#include "Core/mesh/boundary.h"
#include "Core/support/types.h"

namespace rbfmesh {

/// Where some points of a mesh must go. A point may be listed again with the same position.
/// In a distributed job each rank lists points of its own Mesh, and one mention is enough.
struct Targets {
  std::vector<Index> ids;
  Points positions;
};

/// How high the first cells on a wall are to be, along the edges that rise from it.
struct FirstHeights {
  std::vector<Index> facets;    ///< Of Adapter::boundary().
  std::vector<double> heights;  ///< One, or one for each point of the mesh.

  double at(Index point) const { return heights[heights.size() == 1 ? 0 : point]; }
};

struct SlidingTargets;
/// How far the boundary is from its true shape, given the points of this rank. Collective.
using ShapeError = std::function<double(const Points&)>;

enum class Method { Robust, Paper };
enum class Tessellation { Automatic, Keep, Delaunay };
enum class Smoother { ShapeParameter, Laplace };
enum class Optimization { PreserveShape, IdealShape, Off };
/// The last keeps the shape exactly, and is what Automatic means when a mesh is improved.
enum class UnlistedBoundary { Automatic, Fixed, Slide, Follow, SlideIfFlat };

/// What curve(), fit() and repair() add to the Robust method. With any of it, there is no
/// derivative.
struct Finishing {
  /// Given points that may slide on the target.
  std::shared_ptr<const SlidingTargets> sliding{};
  /// Whether the nodes within cells of order 3 and more are blended from those round them.
  bool blends_inner_nodes = false;
  /// Whether a curved cell that stays inverted is drawn towards its straight shape, even off the
  /// boundary or its targets.
  bool may_straighten = false;
  /// If set, a last pass raises the least scaled Jacobian, for as long as this does not grow much.
  ShapeError shape_error{};
  /// Whether cells of order 2 and more are optimised by their corners first, which is faster.
  bool corners_first = false;

  bool is_empty() const {
    return !sliding && !blends_inner_nodes && !may_straighten && !shape_error && !corners_first;
  }
};

constexpr double kConditionNumber = 1e12;
constexpr double kUnsetGoodShape = 0.98;

struct AdaptOptions {
  Method method = Method::Robust;
  std::optional<double> shape_parameter;  ///< epsilon* > 0, in 1/length; by default from kappa_t.
  double target_condition_number = kConditionNumber;  ///< kappa_t, in the 1-norm; from 10 to 1e16.
  std::optional<double> update_scale;  ///< delta > 0, in 1/length^2; Paper can search for it.
  double falloff = 1;                  ///< sigma >= 0.
  double boundary_thickness = 0;       ///< alpha >= 0, a length.
  int maximum_iterations = 50;         ///< Of smoothing.
  bool stop_when_quality_drops = true;
  double data_site_fraction = 1;  ///< p, in (0, 1].
  std::uint32_t random_seed = 0;
  Tessellation tessellation = Tessellation::Automatic;
  Smoother smoother = Smoother::ShapeParameter;
  Optimization optimization = Optimization::PreserveShape;           ///< Robust only.
  UnlistedBoundary unlisted_boundary = UnlistedBoundary::Automatic;  ///< Robust only.
  double feature_angle = kFeatureAngle;                              ///< In degrees.
  /// Any value but this default acts as `shape_goal`.
  double good_shape = kUnsetGoodShape;
  /// For a motion that changes from each point to the next, as the bulges of curved faces do. It is
  /// carried by narrow kernels alone, where smooth ones would overshoot; kappa_t is not used.
  bool rough_motion = false;
  /// The bytes that stored iterates may take on one rank. Iterate 0 and the result are always kept.
  std::size_t iterate_memory = std::size_t{256} << 20U;
  /// The bytes that a dense solve may take; by default, half of the memory that is free.
  std::optional<std::size_t> dense_memory;
  BoundaryConditions conditions{};  ///< Robust only.
  /// Good Shape: the mean ratio, in [0, 1], that the optimiser pursues for every cell, whatever
  /// that costs. By default its goal and its effort follow the need. IdealShape has a goal of its
  /// own.
  std::optional<double> shape_goal{};
  /// A floor under the goal that follows the need, for a motion whose distortion is known to be
  /// local.
  double least_goal = 0;
  /// Seconds of wall time, from the start of a run. After them the best mesh so far is returned.
  std::optional<double> time_limit{};
  /// Lets the optimiser start from its answer at the last run, if that had this set too. The result
  /// is then the same to the optimiser's tolerance, and not to the bit.
  bool warm_start = false;
  Finishing finishing{};

  /// The Good Shape that either member sets.
  std::optional<double> goal() const {
    return shape_goal || good_shape == kUnsetGoodShape ? shape_goal : good_shape;
  }
};

/// Throws InvalidInput, naming the option and its range.
void validate(const AdaptOptions& options);

}  // namespace rbfmesh
