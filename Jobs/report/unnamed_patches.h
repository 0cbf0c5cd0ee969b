// Says where the patches of a report are that have no name, and go by their PatchId.
#pragma once

#include <json/value.h>

#include "Core/adapt.h"

namespace rbfmesh::jobs {

/// For one mesh. It keeps the descriptions while the feature angle stays the same.
class UnnamedPatches {
 public:
  /// Adds to each such row of the report's key "patches". `declared` has the file's patches.
  /// Collective.
  void describe(const Adapter& solver, const BoundaryConditions& declared, double feature_angle,
                Json::Value& patches);

 private:
  std::optional<double> angle_;
  std::vector<std::string> descriptions_;  // of the smooth patches
};

}  // namespace rbfmesh::jobs
