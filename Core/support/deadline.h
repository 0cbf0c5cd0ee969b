// A limit on a job's wall time.
#pragma once

#include <algorithm>
#include <chrono>
#include <optional>

#include "Core/support/communicator.h"

namespace rbfmesh {

class Deadline {
 public:
  /// It is `seconds` from now, or never. `ranks` is null in a serial job.
  explicit Deadline(std::optional<double> seconds = {}, Communicator* ranks = nullptr)
      : seconds_(seconds), ranks_(ranks) {}

  /// Collective, so all ranks stop at one place. Ask only when there is work left to stop.
  bool has_passed() {
    if (!seconds_ || was_reached_) return was_reached_;
    const std::vector<double> of_ranks = all_gather(ranks_, std::vector{elapsed()});
    return was_reached_ = *std::max_element(of_ranks.begin(), of_ranks.end()) > *seconds_;
  }
  /// Whether has_passed() has said so.
  bool was_reached() const { return was_reached_; }
  double elapsed() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;

  Clock::time_point start_ = Clock::now();
  std::optional<double> seconds_;
  Communicator* ranks_;
  bool was_reached_ = false;
};

}  // namespace rbfmesh
