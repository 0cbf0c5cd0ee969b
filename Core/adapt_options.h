// What a caller asks of adapt(). The symbols are those of the paper.
#pragma once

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

enum class Method { Robust, Paper };
enum class Tessellation { Automatic, Keep, Delaunay };
enum class Smoother { ShapeParameter, Laplace };
enum class Optimization { PreserveShape, IdealShape, Off };
enum class UnlistedBoundary { Automatic, Fixed, Slide, Follow };

constexpr double kConditionNumber = 1e12;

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
  /// Cells that keep a better mean ratio than this have no energy; in [0, 1]. IdealShape has no
  /// use for it.
  double good_shape = 0.98;
  /// For a motion that changes from each point to the next, as the bulges of curved faces do. It is
  /// carried by narrow kernels alone, where smooth ones would overshoot; kappa_t is not used.
  bool rough_motion = false;
  /// The bytes that stored iterates may take on one rank. Iterate 0 and the result are always kept.
  std::size_t iterate_memory = std::size_t{256} << 20U;
  /// The bytes that a dense solve may take; by default, half of the memory that is free.
  std::optional<std::size_t> dense_memory;
  BoundaryConditions conditions{};  ///< Robust only.
};

/// Throws InvalidInput, naming the option and its range.
void validate(const AdaptOptions& options);

}  // namespace rbfmesh
