// A mesh as a solver's file holds it.
#pragma once

#include <Eigen/Geometry>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "Core/discretization.h"
#include "Formats/output.h"

namespace rbfmesh::formats {

namespace fs = std::filesystem;

enum class PatchType { Generic, Wall, Symmetry, Empty, Wedge, Periodic, Overset };

/// "patch", "wall", "symmetry", "empty", "wedge", "periodic" or "overset".
const char* type_name(PatchType type);

/// A marker, physical group, side set, node set or boundary block.
struct Patch {
  std::string name;  ///< In UTF-8.
  PatchType type = PatchType::Generic;
  std::int64_t number = 0;            ///< The file's own, or 0.
  std::vector<Index> points;          ///< In increasing order.
  Lists faces;                        ///< The corners of each; none for a node set.
  std::vector<std::string> groups{};  ///< OpenFOAM's, which it is in.
};

/// Named cells of the mesh: a zone, block, part or physical volume.
struct Region {
  std::string name;
  std::int64_t number = 0;
  std::vector<Index> cells;
  bool rotates = false;  ///< Whether the solver turns it, or solves it in a turning frame.
  /// Whether it is no material of its own, but only picks or stores cells, as a grid's block does.
  bool is_selection = false;
};

/// Two parts of the boundary that the solver takes for one.
struct PeriodicPair {
  std::string first, second;  ///< Patches; empty where the file does not name the sides.
  Eigen::Affine3d transform = Eigen::Affine3d::Identity();  ///< From the first to the second.
  /// Points of the first side with their images; none where the sides' meshes differ.
  std::vector<std::pair<Index, Index>> points;
};

/// Points that the file joins by other means than cells. Both lists are in increasing order.
struct Joint {
  enum class Kind {
    Surfaces,  ///< A tie or a contact pair: all nodes of the secondary side, and of the main one.
    Coupling,  ///< One reference node, and the nodes that it goes with.
  };

  Kind kind = Kind::Surfaces;
  std::string name;  ///< The file's own, or else its keyword and number.
  std::vector<Index> first, second;
  std::optional<double> tolerance{};  ///< The widest gap that a tie bridges, if the file says.
};

struct SolverMesh;

/// The file that a mesh came from, ready to be written again with other coordinates.
class Source {
 public:
  virtual ~Source() = default;
  /// Throws WriteError.
  virtual Written write(const SolverMesh& rest, const Points& points,
                        const Output& output) const = 0;
};

struct SolverMesh {
  std::string format;  ///< "OpenFOAM", "SU2", ...; empty if it was made from arrays.
  fs::path path;       ///< Absolute.
  /// Every node in the file's order and in global axes, and the cells of the highest dimension.
  Mesh mesh;
  std::vector<std::int64_t> node_numbers;  ///< For each point. Zones and instances repeat them.
  std::vector<std::int64_t> cell_numbers;  ///< For each cell of `mesh`.
  Mesh shells;                             ///< 2D elements beside solid ones. It has no points.
  Lists beams;                             ///< 1D elements, each with its nodes from end to end.
  /// For each point, the first that is the same point of another zone; empty if zones share none.
  std::vector<Index> first_copies;
  std::vector<Patch> patches;
  std::vector<Region> regions;
  std::vector<PeriodicPair> periodic;
  std::vector<Joint> joints;
  /// The nodes of a deck that no element uses and nothing attaches to one. They stay at rest.
  std::vector<Index> free_nodes;
  Limits limits;  ///< Those that the case sets.
  /// Whether the file mirrors some cells as it places them, and leaves the solver to renumber
  /// those.
  bool has_mirrored_parts = false;
  std::vector<std::string> warnings;
  std::shared_ptr<const Source> source;  ///< Null if it was made from arrays.

  const Points& points() const { return mesh.points; }
  Index first_copy(Index point) const { return first_copies.empty() ? point : first_copies[point]; }
};

/// Whether it is finite, and so are squared distances to it.
inline bool is_usable(const Vec3& point) { return (point.cwiseAbs().array() < 1e150).all(); }

/// Throws InvalidInput unless it has 2D or 3D cells.
void require_cells(const SolverMesh& mesh);

}  // namespace rbfmesh::formats
