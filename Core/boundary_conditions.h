// What a solver needs of the points that are given no target, and what was decided for them.
#pragma once

#include <optional>
#include <string>
#include <utility>

#include "Core/support/types.h"

namespace rbfmesh {

enum class PatchRole { Fixed, Slide, Follow };
enum class Periodicity { FromFile, Detect, Off };

enum class PointRole : std::uint8_t {
  Free,       ///< Inside the mesh.
  Given,      ///< At its target.
  Fixed,      ///< At rest.
  Sliding,    ///< On a slip surface or a feature curve.
  Following,  ///< On the boundary, wherever the warp takes it.
  Periodic,   ///< Moves as its image on another side does.
  Hanging,    ///< Keeps its place on a facet of which it is no node.
  Rigid,      ///< Part of a rigid body.
};
constexpr int kPointRoles = 8;

/// "free", "given", ...
const char* role_name(PointRole role);

/// A part of the boundary that keeps its outline. Facets and points here are those of
/// Adapter::boundary(), so they are the same on every rank.
struct NamedPatch {
  std::string name;
  std::vector<Index> facets;
  std::optional<PatchRole> role{};  ///< What the user asks for. A later patch overrides an earlier.
  bool is_symmetry = false;         ///< A symmetry plane, or an empty or wedge side. It slides.
  bool is_wall = false;             ///< Periodicity::Detect passes it over.
};

/// The second side is the first turned by `rotation` and then moved by `translation`.
struct PeriodicSides {
  std::string name;  ///< Completes "The periodic sides ...".
  Eigen::Matrix3d rotation = Eigen::Matrix3d::Identity();
  Vec3 translation = Vec3::Zero();
  std::vector<std::pair<Index, Index>> points{};  ///< Each with its image, if the meshes match.
  std::vector<Index> first{}, second{};           ///< The sides' facets, if they do not.
};

struct BoundaryConditions {
  std::vector<NamedPatch> patches;
  std::vector<PeriodicSides> periodic;
  Periodicity periodicity = Periodicity::FromFile;
  /// For each of this rank's own cells, or empty. Cells with the same label other than 0 are one
  /// rigid body, and so are bodies that share a point.
  std::vector<std::int64_t> rigid_cells;
};

bool operator==(const NamedPatch& a, const NamedPatch& b);
bool operator==(const PeriodicSides& a, const PeriodicSides& b);
bool operator==(const BoundaryConditions& a, const BoundaryConditions& b);

/// What became of a named patch, or of the unnamed part of a smooth one.
struct PatchDecision {
  std::string name;  ///< Or the smooth patch's number.
  PointRole role = PointRole::Fixed;
  std::string reason;
  std::int64_t facets = 0;
};

}  // namespace rbfmesh
