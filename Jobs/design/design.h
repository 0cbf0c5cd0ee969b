// A design: named motions of a mesh's patches, each with a value.
#pragma once

#include <json/value.h>

#include <Eigen/Geometry>
#include <array>
#include <map>
#include <optional>
#include <string>
#include <variant>

#include "Core/dimensions/dimensions.h"
#include "Jobs/settings.h"

namespace rbfmesh::jobs {

struct Sphere {
  Vec3 center;
  double radius;
};

/// Part of some patches. The motion fades to nothing over the distance `blend` from it.
// NOLINTNEXTLINE(bugprone-exception-escape): moving these variants cannot throw
struct Selection {
  /// The last two are points, by their indices or by their positions at rest.
  std::variant<Eigen::AlignedBox3d, Sphere, std::vector<std::int64_t>, Points> part;
  double blend = 0;

  /// For each of `points`, from 1 in it to 0 beyond its blend. It is not by indices.
  std::vector<double> weights(const Points& points) const;
};

// The kinds of motion, each with the meaning of its value.

/// A distance.
struct Translate {
  Vec3 direction;
};
/// Degrees, by the right-hand rule.
struct Rotate {
  Vec3 axis, origin;
};
/// A factor, which is 1 at rest. With a `direction`, it stretches along that alone.
struct Scale {
  Vec3 origin;
  std::optional<Vec3> direction;
};
/// A distance along the normal.
struct Offset {};
/// The height of PatchShaping's bump.
struct Bump {
  Sphere extent;
};
/// Three moves for each control point, with the last index running fastest.
struct FreeForm {
  Eigen::Vector3i size;
  std::optional<Eigen::AlignedBox3d> bounds;
};

/// The length itself.
struct Dimension {
  Measure measure;
  double at_rest = 0;  ///< Known once the design is laid on a mesh.
};

inline constexpr std::array kMeasures{Measure::Radius, Measure::Thickness, Measure::Gap};
/// "radius", "thickness" or "gap".
const char* measure_name(Measure measure);

// NOLINTNEXTLINE(bugprone-exception-escape): as for Selection
struct NamedMotion {
  std::string name;
  std::vector<std::string> patches;
  std::optional<Selection> selection;
  std::variant<Translate, Rotate, Scale, Offset, Bump, FreeForm, Dimension> kind;

  Index value_count() const;
  double rest_value() const;
  /// Whether its value is a factor or a length, and so above 0.
  bool is_positive() const {
    return std::holds_alternative<Scale>(kind) || std::holds_alternative<Dimension>(kind);
  }
};

/// The values of all motions, one after another.
using Values = std::vector<double>;

struct Design {
  std::vector<NamedMotion> motions;           ///< They are applied in this order.
  Json::Value properties{Json::objectValue};  ///< Of RBF Mesh Adaptation.

  /// By the names that find_value() takes, those that it has unless it is given others.
  std::map<std::string, double> values{};

  Values rest_values() const;
  /// Its own `values`, and the others at rest. Throws InvalidInput.
  Values start_values() const;
  /// Makes those its own that are not at rest.
  void keep_values(const Values& all);
  /// The place among the values of a motion's, or of a lattice's move such as "box.1.2.0.y". Throws
  /// InvalidInput, listing the names.
  Index find_value(const std::string& name) const;
  /// From a flat list: name, number, name, number. The others are start_values(). Throws
  /// InvalidInput.
  Values values_from(const std::vector<std::string>& list) const;
  /// An object with each motion's number, or a lattice's flat list.
  Json::Value by_name(const Values& all) const;

  /// The members of an object take the place of the properties of the same names, however those are
  /// spelt. Throws InvalidInput.
  void set_properties(const Json::Value& given);
  /// Of its properties. Throws InvalidInput.
  Settings settings() const;
};

}  // namespace rbfmesh::jobs
