// The properties of the jobs: their names, ranges and meanings.
#pragma once

#include <limits>
#include <string_view>

#include "Core/curving/curve.h"
#include "Core/support/error.h"
#include "Jobs/conditions.h"

namespace rbfmesh::jobs {

enum class Task { Morph, Curve, Check, Improve, Respace, Fit };

/// Of the output's points, numbered as in VTK. Those of a solver's file count as double.
enum class Precision { Single, Double, SameAsInput };

/// Throws InvalidInput unless least <= value <= most.
template <class T>
T in_range(const char* property, T value, T least, T most = std::numeric_limits<T>::max()) {
  if (value >= least && value <= most) return value;
  throw InvalidInput(text(property, " is ", value, ", which is out of range. Set it ",
                          most == std::numeric_limits<T>::max()
                              ? text("to ", least, " or more.")
                              : text("between ", least, " and ", most, '.')));
}

struct Settings {
  CurveOptions options;  ///< Other jobs use only its `adapt`, criterion and `target_scale`.
  int show_iteration = -1;
  Precision precision = Precision::Double;
  std::optional<int> threads;
  PatchRoles patch_roles;
  std::vector<std::string> rigid_regions;  ///< Each is one rigid body.
  std::string rigid_array;  ///< For data with cell arrays, the one that labels the bodies.

  /// Sets a property of the task's filter. In names and
  /// choices, letter case, blanks and underscores do not count. Throws InvalidInput, listing the
  /// names or choices. The entries of a list each end with a null, or else have commas between
  /// them.
  void set(Task task, std::string_view name, std::string_view value);
  /// The same for several, with a choice by its number and a flag as 0 or 1.
  void set(Task task, std::initializer_list<std::pair<const char*, double>> numbers);
};

}  // namespace rbfmesh::jobs
