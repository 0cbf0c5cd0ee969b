// What Move Boundary's panel does with the RBF Mesh Adaptation that it drives.
#ifndef pqRBFMeshMorph_h
#define pqRBFMeshMorph_h

class pqPipelineSource;

namespace pqRBFMeshMorph {

/// The first RBF Mesh Adaptation that has `boundary` as its deformed boundary, or as an earlier
/// motion of that; or null.
pqPipelineSource* find(pqPipelineSource* boundary);
/// That, or else the one that run() would join.
pqPipelineSource* findOrSiblings(pqPipelineSource* boundary);

/// A new one that was made while another Move Boundary was active takes that one's mesh.
void takeMeshOfEarlier(pqPipelineSource* boundary);

/// Applies. If there is no such filter, it joins the one that morphs this mesh by another Move
/// Boundary, or else adds one; and shows its mesh in place of the input.
void run(pqPipelineSource* boundary);

}  // namespace pqRBFMeshMorph

#endif
