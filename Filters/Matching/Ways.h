// The ways of finding which mesh point each point of a deformed boundary stands for.
#ifndef RBFMesh_Ways_h
#define RBFMesh_Ways_h

#include <optional>

#include "Filters/Matching/MeshIndex.h"

namespace rbfmesh::filters {

/// Says that a point of this rank's mesh must go somewhere.
struct Mention {
  Index Point;
  Index Source;  ///< The boundary's point that says so; kNone if another rank has it.
  Vec3 Target;
};

struct Correspondence {
  std::string Way;
  std::string Array;
  std::string Description;  ///< Completes "Points were matched ...".
  std::vector<Mention> Mentions;
};

/// A deformed boundary that is a moved copy of the mesh, of some blocks, or of their surfaces.
struct CopyOrder {
  std::vector<Index> Points;  ///< For each point of the boundary, the mesh's; or kNone.
  /// For each, whether it came with the copy although it is not on the mesh's boundary.
  Flags Incidental;
  bool OfSurface = false;   ///< Whether it is in the order of Extract Surface.
  bool CellsAgree = false;  ///< False if only the number of points speaks for it.
};

/// One attempt at matching. All that takes it is collective, and gives a result on all ranks or
/// none.
struct Attempt {
  MeshIndex& Mesh;
  const Blocks& MeshBlocks;
  const Blocks& Boundary;
  Points Positions;  ///< Of the boundary's points.
  /// Why ways that seemed to apply did not, as sentences. The same on every rank.
  std::vector<std::string> Notes;
  std::vector<std::string> Warnings;

  Communicator* Ranks() const { return this->Mesh.Ranks(); }
  const std::optional<CopyOrder>& Order();

  std::optional<std::optional<CopyOrder>> KnownOrder;
};

/// These need a numeric array of that name in every block of the boundary. They throw InvalidInput
/// where the way applies but a value is wrong.
std::optional<Correspondence> MatchByIds(Attempt& attempt, const std::string& array);
std::optional<Correspondence> MatchByKeys(Attempt& attempt);
std::optional<Correspondence> MatchByDisplacement(Attempt& attempt, const std::string& array);

std::optional<Correspondence> MatchByOrder(Attempt& attempt);

}  // namespace rbfmesh::filters

#endif
