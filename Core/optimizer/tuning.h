// The optimiser's constants, each with its reason. Shapes are mean ratios, and distances are in
// cells.
#pragma once

namespace rbfmesh {

/// How freely a pass of the fine level moves the mesh.
struct Freedom {
  /// Holds cells near the shapes that they start with. The weaker, the further a poor cell's
  /// distortion is spread, and the more Newton steps that takes.
  double regularization;
  /// The same at the bottom of a wall layer, whose height sets y+.
  double layer_regularization;
  /// Of the active set round a lone poor cell.
  double radius;
};

struct Tuning {
  // What a level is judged by.

  /// The width of the smooth minimum of the shapes: too small to matter to a solver.
  double smoothing = 0.002;
  /// The fine level's moves fade out as they take this much off the worst shape.
  double harm = 0.01;
  /// The coarse level's fade in as they gain this share of the worst cell's shortfall from 1, since
  /// they cost the mean shape something.
  double worthwhile_gain = 0.1;

  // The coarse space. Gaps are shares of the distance from a body plus a share of its size.

  /// The level's cost grows with the square of this, and not with the mesh.
  int most_sites = 400;
  /// With fewer free sites a spline has nothing to add to the interpolant.
  int least_free_sites = 8;
  /// At least, since the spline is to be smooth against the mesh.
  double cells_of_a_site = 8;
  /// Two sites to each halving of the distance. Held ones are a little closer, to pin the boundary.
  double free_gap = 0.55, held_gap = 0.5;
  /// More than two samples between sites, so that no wave of the spline passes between them unseen.
  double sample_gap = 0.22;
  /// That share of a body's size. In a plane the same sites go further, and gaps are halved.
  double body_share = 1.0 / 7, planar_body_share = 1.0 / 16;

  // The coarse level.

  /// It fades in below this worst shape. It doubles a repeated run's time and about halves the
  /// shortfall from 1, which no solver would notice above that. The fade is wide enough that a
  /// design's steps do not see it as a jump.
  double coarse_onset = 0.95, onset_width = 0.05;
  /// Its goal is this share of the way from the best sample to the worst, so that most take part.
  double coarse_aim = 0.2;
  /// Its regularisation is the first plus the second times the square of that way. The energy's
  /// curvature grows likewise, so the number of steps does not.
  double coarse_regularization = 5e-6, coarse_growth = 0.005;
  /// Lets it start from samples that the interpolant has inverted, and changes no sound one.
  double coarse_epsilon = 0.05;
  /// Its EnergyModel::full_relief. A spline cannot zigzag, so it may take on a stronger shear.
  double coarse_full_relief = 0.8;
  /// It fades out as a planar mesh leaves its plane by this sine.
  double most_tilt = 0.1;

  // The fine level.

  /// With no good shape given, the goal rises from the first to the second as the worst shape nears
  /// that over `goal_span`. Higher goals free most of a mesh for little gain, and lower ones leave
  /// cells that were easy to mend.
  double least_goal = 0.75, most_goal = 0.85, goal_span = 0.25;
  /// After the corners have been optimised, the goal is at most this share of the way from their
  /// worst cell to 1. A higher one frees many more nodes, and lifts the worst cell no further.
  double aim_after_corners = 0.2;
  /// Of stretch against shear, for finite volumes. Their solvers do not mind stretch, but it must
  /// still be shared out evenly.
  double stretch_weight = 0.03;
  /// The goal then: a shear of 11 degrees, at which the correction of a flux is a fifth of it.
  double shear_goal = 0.98;
  /// It is at most this share of the way from the boundary's own worst shear to 1.
  double aim_over_boundary = 0.3;
  /// And it lets this share of the greatest non-orthogonality at rest pass, since most faces would
  /// then still be better than the worst was.
  double harmless_shear = 0.5;
  /// The regularisation must then stand in for the cost of stretch. Less of either lets a row of
  /// cells that is all but crushed buckle.
  Freedom unshearing{5e-3, 1e3, 3};
  /// Against a regular cell a wall layer is stretched a thousand times, and that must not count. So
  /// the ideal finite volume is an orthogonal one, and the regularisation keeps its size.
  double ideal_stretch_weight = 1e-3;
  Freedom orthogonalizing{1, 1e3, 1e9};
  /// Above 1, so that even a regular cell resists.
  double ideal_goal = 1.1;
  /// After a given good shape, so many passes follow. The first aims this share of the way from the
  /// worst shape to 1, and each later one half as far. The nearer a goal is to what can be had, the
  /// more the worst cell alone counts.
  int polishing_passes = 3;
  double polish = 0.4;
  /// For the goal that follows the need, for a given one, and while untangling, when a layer that
  /// is held too firmly cannot unfold.
  Freedom local{1e-3, 1e3, 3}, thorough{3e-5, 1e3, 1e9}, untangling{3e-5, 1, 0};
  /// The share of the regularisation for a cell that a fold has spoilt: just enough for one
  /// minimum.
  double fold_slack = 1e-3;

  // The pass that holds cells within the solver's limits.

  /// It knows nothing of shapes, until a cell's falls to this share of the worst that it was given.
  double spared_shape = 0.3;
  /// What an excess of one width takes off a rating: as much as the strain that would mend it.
  double rating_of_an_excess = 0.1;
  Freedom within_limits{0.3, 3e4, 3};
  /// A cell that the motion has distorted has no more to give, and a whole region of such would
  /// buckle. So it is held as a wall layer is, from the first shape down to the second.
  double giving_shape = 0.8, spent_shape = 0.3;

  /// Improving takes rounds of it. Each is only the next one's start, and the last is one that
  /// takes less than this share off the squared excesses.
  int steps_of_a_round = 15, most_rounds = 20;
  double least_gain_of_a_round = 0.1;

  // The pass that raises the least scaled Jacobian of cells that are curved to exact faces.

  /// Each round aims this far above the worst cell, so that few take part. Above the second, a
  /// solver gains nothing that it would notice.
  double jacobian_step = 0.1, good_jacobian = 0.7;
  int jacobian_rounds = 10, steps_of_a_jacobian_round = 8;
  /// The cells on a small fillet are as thin as a wall layer's, and must give way.
  Freedom evening{1e-4, 10, 3};
  /// A cell with two faces on one wall opens only as those leave it between their nodes. So above
  /// the first, the distance from the target may grow by no more than the second, and after that
  /// the boundary is held.
  double poor_jacobian = 0.2, error_growth = 1.5;

  // The active set.

  /// Its radius where all cells are as poor as can be spans about so many cells, in 2D or 3D.
  double widest_cells = 8000;
  /// The shortfall at which a cell frees half of its radius.
  double half_shortfall = 0.05;
  /// Springs start this far inside its edge, and have this stiffness half way there: ten times the
  /// regularisation.
  double rim = 2, rim_spring = 0.01;

  // Newton's method.

  /// The error after so small a step is below what finite differences can see.
  double converged_step = 1e-6;
  /// After a larger step, the Hessian has changed enough to be worth a new preconditioner.
  double far_step = 1e-2;
  /// A smaller step is not worth showing, nor worth taking while untangling.
  double visible_step = 1e-3;
  /// To show a step takes a pass over all cells, which is due when steps have visited this share.
  double shown_share = 0.5;
  /// A cell that is better than its goal is all but free, and a Newton step would crush it to ease
  /// a poor neighbour. So steps are damped by this times the last one's gain for each unknown,
  /// which is about the stiffness that such a cell will have once it takes its share.
  double damping = 5;
  /// Far from the minimum, a closer linear solve than this saves no step.
  double loosest_solve = 0.3;
  /// A solve that takes more iterations is worth a better preconditioner.
  int usual_iterations = 15;
  /// Bounds on a solve that does not converge.
  double longest_step = 100;
  int most_steps = 300, iterations_of_a_step = 200, most_iterations = 3000;
  /// It has stopped gaining after so many steps that the line search cut to next to nothing, as at
  /// a joint between coarse facets that points slide on.
  int most_blocked_steps = 20;
  /// Makes jvp and vjp each other's transpose to about nine digits.
  double derivative_tolerance = 1e-11;

  // Untangling.

  /// Every cell resists, and size counts for more than it does later, or a knot would shrink to a
  /// point in place of opening.
  double untangling_goal = 2, untangling_theta = 0.1;
  /// The first stage's epsilon is at least this, since a smaller one is all but a barrier.
  double least_epsilon = 0.02;
  /// Each stage lowers the worst sample's regularised determinant to this share, so that its
  /// minimum is a few steps from the last.
  double shrink = 0.4;
  /// A stage ends after so many steps, or one that gains less than this share: its minimum is only
  /// the next one's start.
  int stage_steps = 12;
  double stage_gain = 0.01;
  /// It gives up after so many stages that do not bring the tangle down to this share.
  int patience = 4;
  double clear_gain = 0.75;
  /// When this share of the inverted cells is left, the work narrows to those, and to the cells
  /// with a determinant below `flat`, on which the distortion's high power would jam.
  double few = 0.1, flat = 0.05;
  /// Where it is stuck, radii grow by this, so that all earlier tries cost less than the last.
  double widening = 4;
  /// Following a motion from rest takes at least so many steps, and each turns at most so many
  /// radians, over which the mesh's linear response holds.
  int least_increments = 8, most_increments = 100;
  double turn_of_an_increment = 0.3;
  /// Of that response. An increment may be a million times a wall cell's height, and the solve's
  /// error must be less than that height.
  double response_tolerance = 1e-8;
};

inline constexpr Tuning kTuning;

}  // namespace rbfmesh
