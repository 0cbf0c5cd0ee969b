// The filters' properties by name, for the front ends that have no panel.
#pragma once

#include <string_view>

#include "Core/curving/curve.h"
#include "Formats/job/conditions.h"

namespace rbfmesh::formats {

enum class Task { Morph, Curve, Check };

struct Settings {
  CurveOptions options;  ///< Morphing uses only its `adapt` and its criterion.
  int show_iteration = -1;
  bool single_precision = false;
  std::optional<int> threads;
  PatchRoles patch_roles;
  std::vector<std::string> rigid_regions;  ///< Each is one rigid body.

  /// Sets a property of RBF Mesh Adaptation, RBF Mesh Curving or Mesh Validity. In names and
  /// choices, letter case, blanks and underscores do not count. Throws InvalidInput, listing the
  /// names or choices. The entries of a list each end with a null, or else have commas between
  /// them.
  void set(Task task, std::string_view name, std::string_view value);
};

}  // namespace rbfmesh::formats
