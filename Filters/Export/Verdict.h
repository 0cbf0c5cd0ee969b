// Says whether a mesh is valid: in its arrays, in the status and in the report.
#ifndef RBFMesh_Verdict_h
#define RBFMesh_Verdict_h

#include "Filters/Export/Output.h"
#include "Filters/Job/Job.h"
#include "Jobs/report/validity_report.h"

namespace rbfmesh::filters {

/// Adds the arrays of validity, and sets the job's status and message. Collective.
void GiveVerdict(const jobs::JudgedMesh& judged, Output& output, Job& job);

/// Adds NonOrthogonality and Skewness, with a suffix, under the finite-volume criterion.
/// Collective.
void AddFaceQuality(Criterion criterion, const FaceQuality& faces, const std::string& suffix,
                    Output& output);

/// Fills the job's first output, and says which of the input's arrays were renamed. Collective.
void Deliver(Output& output, Job& job);

}  // namespace rbfmesh::filters

#endif
