// Says whether a mesh is valid: in its arrays, in the status and in the report.
#ifndef RBFMesh_Verdict_h
#define RBFMesh_Verdict_h

#include "Core/quality/validity.h"
#include "Filters/Export/Output.h"
#include "Filters/Job/Job.h"

namespace rbfmesh::filters {

/// Adds ScaledJacobian, Valid and InvertedCells, and sets the job's status and message. `mesh` has
/// the cells that were certified, at `positions`. Returns the number that are not valid.
/// Collective.
std::int64_t GiveVerdict(const Mesh& mesh, const Points& positions, const Partition& partition,
                         const Validity& validity, Output& output, Job& job);

/// Fills the job's first output, and says which of the input's arrays were renamed. Collective.
void Deliver(Output& output, Job& job);

}  // namespace rbfmesh::filters

#endif
