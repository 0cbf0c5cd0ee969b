// What adapt() gives back.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "Core/boundary_conditions.h"
#include "Core/mesh/mesh.h"
#include "Core/quality/inspection.h"

namespace rbfmesh {

enum class Stage { Interpolate, Smooth, Untangle, Optimize, Flip };

/// "Interpolate", "Smooth", ...
const char* stage_name(Stage stage);

/// Figures of the whole mesh, over all ranks.
struct Summary {
  double quality_norm = 0;  ///< The 2-norm of the cells' quality.
  double mean_quality = 0;
  double min_quality = 0;
  std::int64_t inverted_cells = 0;  ///< Cells that are not valid, shells and beams included.
  double boundary_error = 0;        ///< The greatest distance of a given point from its target.
};

/// The mesh as one iteration left it.
struct Iterate {
  Points points;
  /// The cells, if they are no longer the input's; its points are those of the input.
  std::shared_ptr<const Mesh> retessellated;
  /// After flips: for each cell, an input cell of the same region. Otherwise empty.
  std::vector<Index> cell_origins;
  std::vector<double> shape_parameter;  ///< For each point, its epsilon.
  std::vector<double> vertex_quality;   ///< For each point, the mean quality over its 2-ring.
  std::vector<double> quality;          ///< For each cell; the paper's Q on simplices.
};

struct Iteration {
  Stage stage = Stage::Interpolate;
  Summary summary;
  /// Null if AdaptOptions::iterate_memory left it out; then it is null on every rank.
  std::shared_ptr<const Iterate> iterate;
};

/// The verdict on each cell of an iterate.
struct Assessment {
  Validity validity;
  /// The worst signed mean ratio of the map from rest: 1 if only moved, turned or scaled.
  std::vector<double> shape_preservation;
  Inspection inspection{};
};

/// The work of one level of the optimiser, untangling included.
struct LevelEffort {
  std::int64_t unknowns = 0;  ///< The most points or sites that were free at once.
  std::int64_t newton_steps = 0;
  std::int64_t linear_iterations = 0;
};

struct OptimizerReport {
  std::optional<double> goal{};  ///< The shape that cells were to reach; empty if it did not run.
  LevelEffort coarse{}, fine{};
};

/// Of the lines of edges that rise from a wall.
struct LayerFigures {
  double least_height = 0, greatest_height = 0;  ///< Of their first edges.
  double growth = 1;  ///< The greatest ratio of two edges that follow each other, either way.
};

struct LayerReport {
  LayerFigures before{}, after{};
  Index least_layers = 0, most_layers = 0;  ///< That were respaced over a point.
  std::int64_t wall_points = 0, points_without_layers = 0;
  std::int64_t missed_points = 0;  ///< Where there was no room for the height.
};

struct AdaptResult {
  std::vector<Iteration> history;  ///< Iteration 0 is the unsmoothed interpolant.
  int best_iteration = 0;          ///< The one that is the result.
  Assessment assessment;           ///< Of the result.
  Summary input;                   ///< Of the mesh as it came.
  Points sites;                    ///< The data sites of the Matern fit, at rest; on every rank.
  Points site_targets;             ///< Where they went.
  double shape_parameter = 0;      ///< epsilon*.
  double condition_number = 0;     ///< Of the Matern matrix, in the 1-norm.
  double update_scale = 0;         ///< delta, as given or found; 0 if no step would help.
  /// What the user should know, inverted cells included. The same on every rank.
  std::vector<std::string> warnings;
  bool converged = true;                 ///< False if the optimiser stopped short of its minimum.
  std::vector<PointRole> roles;          ///< For each point.
  std::vector<PatchDecision> decisions;  ///< For each part of the boundary; Robust only.
  FaceQuality input_faces;  ///< Of the mesh as it came; empty unless the criterion is FiniteVolume.
  OptimizerReport optimizer{};
  bool timed_out = false;               ///< Whether AdaptOptions::time_limit cut the run short.
  std::optional<LayerReport> layers{};  ///< Only from Adapter::respace().
  double drawn_back = 0;  ///< The furthest that `may_straighten` took a node from the boundary.

  const Iterate& result() const { return *history[best_iteration].iterate; }
  const Summary& summary() const { return history[best_iteration].summary; }
};

}  // namespace rbfmesh
