// The solver's file that a mesh in the pipeline came from, and which point is which.
#ifndef RBFMesh_Origin_h
#define RBFMesh_Origin_h

#include <vtkAlgorithm.h>

#include <memory>

#include "Filters/Data/Blocks.h"
#include "Formats/solver_mesh.h"

namespace rbfmesh::filters {

/// What ties one of the pipeline's points to the file. It can be sent between ranks as bytes.
struct PointTrace {
  std::int64_t Id;  ///< From Solver Mesh Reader; NoId after another reader.
  Vec3 Rest;        ///< Where the reader put it.
  Vec3 Position;
};

/// The algorithm at the start of the chain of first inputs.
vtkAlgorithm* SourceOf(vtkAlgorithm* filter);

class Origin {
 public:
  /// Looks up the first input of `filter` for Solver Mesh Reader, or for ParaView's own readers of
  /// OpenFOAM, CGNS and Exodus; and then at the field data of `mesh`, which is that input.
  Origin(vtkAlgorithm* filter, const Blocks& mesh);

  bool IsKnown() const { return !this->Path.empty(); }
  /// Whether Solver Mesh Reader read it.
  bool IsOurs() const { return this->Ours; }
  /// Changes when the file that File() would give may have.
  std::uint64_t Stamp() const;
  /// Reads it if need be. Throws ReadError.
  const formats::SolverMesh& File();

  /// For each point of the mesh, by running number.
  std::vector<PointTrace> Traces() const;
  /// For each point of the file, its place in `traces`, or kNone. Points from another reader are
  /// told by where they were, to within single precision.
  std::vector<Index> Locate(const std::vector<PointTrace>& traces);

 private:
  const Blocks& Mesh;
  formats::fs::path Path;
  bool Ours = false;
  vtkDataObject* ReadersOutput = nullptr;
  std::shared_ptr<const formats::SolverMesh> Content;
};

}  // namespace rbfmesh::filters

#endif
