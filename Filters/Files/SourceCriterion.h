// How the solver that a mesh in the pipeline came from judges it.
#ifndef RBFMesh_SourceCriterion_h
#define RBFMesh_SourceCriterion_h

#include "Core/discretization.h"
#include "Filters/Data/Blocks.h"

class vtkAlgorithm;

namespace rbfmesh::filters {

/// The field array in which a filter says what it judged its output by.
constexpr const char* CriterionFieldName = "Criterion";

/// That of an earlier filter, or Automatic. Collective.
Criterion EarlierCriterion(const Blocks& mesh, Communicator* ranks);

/// That of an earlier filter; or else FiniteVolume for a mesh from OpenFOAM or Fluent; or else
/// Automatic. `mesh` is the first input of `filter`. Collective.
Criterion SourceCriterion(vtkAlgorithm* filter, const Blocks& mesh, Communicator* ranks);

/// Adds what the format fixes; and for finite volumes, what the file behind `filter` says, if that
/// can be read. Collective.
void AddSolverTraits(vtkAlgorithm* filter, const Blocks& mesh, Communicator* ranks,
                     Discretization& discretization);

}  // namespace rbfmesh::filters

#endif
