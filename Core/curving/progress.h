// Runs the Adapter as the last part of a longer job.
#pragma once

#include "Core/adapt.h"
#include "Core/support/deadline.h"

namespace rbfmesh {

/// The share of the progress bar that comes before the Adapter's.
constexpr double kPreparationShare = 0.2;

/// With the rest of the progress bar, and of the time limit since `clock` was started. Call it
/// within execute().
AdaptResult run_remaining(Adapter& adapter, const Targets& targets, AdaptOptions options,
                          const Deadline& clock, const Execution& execution);

}  // namespace rbfmesh
