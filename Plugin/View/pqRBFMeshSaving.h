// The panels' Save buttons. Each asks for a file name, and is traced.
#ifndef pqRBFMeshSaving_h
#define pqRBFMeshSaving_h

class pqPipelineSource;

namespace pqRBFMeshSaving {

/// A solver's mesh keeps its format.
void saveMesh(pqPipelineSource* mesh);
/// Of RBF Mesh Design, with its values.
void saveDesign(pqPipelineSource* design);

}  // namespace pqRBFMeshSaving

#endif
