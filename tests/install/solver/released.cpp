// Includes every header of release 0.1, and runs that release's stages as a program of its own
// might.
#include <iostream>

#include "Core/adapt.h"
#include "Core/adapt_options.h"
#include "Core/adapt_result.h"
#include "Core/curving/coverage.h"
#include "Core/curving/curve.h"
#include "Core/curving/deviation.h"
#include "Core/curving/given.h"
#include "Core/curving/guide.h"
#include "Core/curving/guides.h"
#include "Core/curving/pinch.h"
#include "Core/curving/projection.h"
#include "Core/curving/raise.h"
#include "Core/curving/sheet.h"
#include "Core/curving/surface.h"
#include "Core/curving/target.h"
#include "Core/curving/vertices.h"
#include "Core/curving/wall.h"
#include "Core/domain/constraints.h"
#include "Core/domain/domain.h"
#include "Core/domain/overlap.h"
#include "Core/domain/track.h"
#include "Core/domain/unlisted_boundary.h"
#include "Core/mesh/adjacency.h"
#include "Core/mesh/boundary.h"
#include "Core/mesh/delaunay.h"
#include "Core/mesh/edge_recovery.h"
#include "Core/mesh/element.h"
#include "Core/mesh/facet_tree.h"
#include "Core/mesh/flips.h"
#include "Core/mesh/lower_hull.h"
#include "Core/mesh/mesh.h"
#include "Core/mesh/partition.h"
#include "Core/mesh/plane.h"
#include "Core/mesh/simplex.h"
#include "Core/mesh/triangulation.h"
#include "Core/mesh/unions.h"
#include "Core/optimize/descent.h"
#include "Core/optimize/lift.h"
#include "Core/optimize/multigrid.h"
#include "Core/optimize/region.h"
#include "Core/optimize/spare_mean.h"
#include "Core/optimize/untangle.h"
#include "Core/optimize/workspace.h"
#include "Core/quality/bernstein.h"
#include "Core/quality/cell_quality.h"
#include "Core/quality/determinant.h"
#include "Core/quality/distortion.h"
#include "Core/quality/majority.h"
#include "Core/quality/orientation.h"
#include "Core/quality/polytope.h"
#include "Core/quality/samples.h"
#include "Core/quality/validity.h"
#include "Core/rbf/affine.h"
#include "Core/rbf/correction.h"
#include "Core/rbf/dense_solver.h"
#include "Core/rbf/kernels.h"
#include "Core/rbf/matern.h"
#include "Core/rbf/point_search.h"
#include "Core/rbf/sites.h"
#include "Core/rbf/stepped_motion.h"
#include "Core/rbf/thin_plate.h"
#include "Core/smoothing/guard.h"
#include "Core/smoothing/laplace.h"
#include "Core/smoothing/shape_parameter.h"
#include "Core/smoothing/two_ring.h"
#include "Core/smoothing/update_scale.h"
#include "Core/stages/history.h"
#include "Core/stages/improve.h"
#include "Core/stages/interpolation.h"
#include "Core/stages/smooth.h"
#include "Core/stages/warnings.h"
#include "Core/support/communicator.h"
#include "Core/support/disjoint_sets.h"
#include "Core/support/error.h"
#include "Core/support/hash.h"
#include "Core/support/memory.h"
#include "Core/support/parallel.h"
#include "Core/support/select.h"
#include "Core/support/simd_targets.h"
#include "Core/support/sparse_matrix.h"
#include "Core/support/types.h"

int main() {
  using namespace rbfmesh;
  Mesh mesh;
  mesh.points = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0.5, 0.5, 0}};
  for (Index k = 0; k < 4; ++k)
    mesh.add_cell(Element::linear(Shape::Triangle), std::vector<Index>{k, (k + 1) % 4, 4});
  const Targets targets{{0, 1, 2, 3}, {{2, 0, 0}, {4, 0, 0}, {4, 2, 0}, {2, 2, 0}}};

  const AdaptOptions options;
  const Domain domain(mesh, {});
  const Constraints constraints =
      make_constraints(domain, find_patches(domain.boundary), targets, options);
  History history(domain, constraints, options.iterate_memory);
  Interpolator interpolator;
  Smoothed state = smooth(domain, constraints, interpolator.run(domain, constraints, options),
                          options, false, history);
  optimize(domain, constraints, Reference::Rest, options.good_shape, history, state);
  std::cout << state.step.iterate.points[4].transpose() << '\n';
}
