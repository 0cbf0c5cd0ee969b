// The optimiser's constants, each with its reason. Shapes are mean ratios, and distances are in
// cells.
#pragma once

#include <cstdio>
#include <cstdlib>

namespace rbfmesh {
inline double T(const char* n, double v) {
  const char* s = getenv(n);
  return s ? atof(s) : v;
}

/// How freely a pass of the fine level moves the mesh.
struct Freedom {
  /// Holds cells near the shapes that they start with. The weaker, the further a poor cell's
  /// distortion is spread, and the more Newton steps that takes.
  double regularization;
  /// The same at the bottom of a wall layer, whose height sets y+.
  double layer_regularization;
  /// Of the active set round a poor cell, as a share of the widest.
  double radius;
};

struct Tuning {
  double smoothing = T("SMOOTH", 0.002);
  double harm = T("HARM", 0.01);

  double coarse_onset = T("ONSET", 0.98);
  double worthwhile_gain = T("WORTH", 0.1);
  double onset_width = 0.01;
  double coarse_aim = T("AIM", 0.2);
  double coarse_regularization = T("CREG", 5e-6);
  double coarse_growth = T("CGROW", 0.005);
  double coarse_epsilon = T("CEPS", 0.05);
  int coarse_power = T("CPOW", 3);
  double most_tilt = 0.1;

  double least_goal = T("G0", 0.75), most_goal = T("G1", 0.85);
  double goal_span = T("GSPAN", 0.25);
  double ideal_goal = 1.1, visible_step = 1e-3, shown_share = T("SHOWN", 0.5);
  double polish = T("POLISH", 0.3);
  Freedom local{T("REG", 1e-3), T("LREG", 1), T("RAD", 3)};
  Freedom thorough{T("TREG", 3e-5), T("TLREG", 1e3), T("TRAD", 1e9)};
  int polishing_passes = T("PASSES", 2);
  Freedom untangling{3e-5, 1, 0};
  double fold_slack = 1e-3;

  double widest_cells = 30000;
  double bulk = T("BULK", 1);
  double half_shortfall = T("HALF", 0.05);
  double rim = T("RIM", 2);
  double rim_spring = T("RIMK", 0.01);
  double widening = 4;

  double converged_step = T("CONV", 1e-6);
  double longest_step = 100;
  int most_steps = 300;
  int usual_iterations = 15;
  int iterations_of_a_step = 200;
  int most_iterations = 3000;
  double derivative_tolerance = 1e-11;

  double shrink = T("SHRINK", 0.4);
  int patience = T("PAT", 4);
  double clear_gain = T("GAIN", 0.75);
  int stage_steps = T("STEPS", 12);
  double stage_gain = T("SGAIN", 0.01);
};

inline const Tuning kTuning;

}  // namespace rbfmesh
