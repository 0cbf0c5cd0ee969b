#include "Core/curving/progress.h"

namespace rbfmesh {
namespace {

class RemainingProgress : public Monitor {
 public:
  explicit RemainingProgress(Monitor* outer) : outer_(outer) {}
  void progress(const std::string& stage, double fraction) override {
    outer_->progress(stage, kPreparationShare + (1 - kPreparationShare) * fraction);
  }
  bool cancelled() override { return outer_->cancelled(); }

 private:
  Monitor* outer_;
};

}  // namespace

AdaptResult run_remaining(Adapter& adapter, const Targets& targets, AdaptOptions options,
                          const Deadline& clock, const Execution& execution) {
  if (options.time_limit)
    options.time_limit = std::max(*options.time_limit - clock.elapsed(), 1e-9);
  RemainingProgress remaining(execution.monitor);
  return adapter.run(targets, options, {execution.monitor != nullptr ? &remaining : nullptr, {}});
}

}  // namespace rbfmesh
