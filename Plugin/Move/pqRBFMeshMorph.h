// What Move Boundary's panel does with the RBF Mesh Adaptation that it drives.
#ifndef pqRBFMeshMorph_h
#define pqRBFMeshMorph_h

class pqPipelineSource;

namespace pqRBFMeshMorph {

/// The first RBF Mesh Adaptation that has `boundary` as its deformed boundary, or null.
pqPipelineSource* find(pqPipelineSource* boundary);

/// Applies, and if there is no such filter, adds one and shows its mesh in place of the input.
void run(pqPipelineSource* boundary);

/// Asks for a file name, and saves that filter's mesh. A solver's mesh keeps its format.
void save(pqPipelineSource* boundary);

}  // namespace pqRBFMeshMorph

#endif
