#include "Core/adapt_options.h"

#include <limits>

#include "Core/support/error.h"

namespace rbfmesh {
namespace {

constexpr double kHuge = std::numeric_limits<double>::max();
constexpr double kTiny = std::numeric_limits<double>::denorm_min();

void require(const char* name, double value, double least, double most, const char* range) {
  if (value >= least && value <= most) return;
  throw InvalidInput(text(name, " is ", value, ", which is out of range. Use ", range, '.'));
}

}  // namespace

void validate(const AdaptOptions& options) {
  require("Shape Parameter", options.shape_parameter.value_or(1), 1e-100, 1e100,
          "a positive value, or leave it automatic");
  require("Target Condition Number", options.target_condition_number, 10, 1e16, "10 to 1e16");
  require("Update Scale", options.update_scale.value_or(1), kTiny, kHuge,
          "a finite positive value, or leave it automatic");
  require("Falloff", options.falloff, 0, kHuge, "a finite value of 0 or more");
  require("Boundary Thickness", options.boundary_thickness, 0, kHuge,
          "a finite length of 0 or more");
  require("Maximum Iterations", options.maximum_iterations, 0, 100000, "0 to 100000");
  require("Data Site Fraction", options.data_site_fraction, kTiny, 1, "more than 0 and at most 1");
  require("Good Shape", options.goal().value_or(0), 0, 1, "0 to 1");
  require("The least goal", options.least_goal, 0, 1, "0 to 1");
  require("Time Limit", options.time_limit.value_or(1), kTiny, kHuge,
          "a positive number of seconds, or no limit");
  require("Feature Angle", options.feature_angle, 0, 180, "0 to 180 degrees");
}

}  // namespace rbfmesh
