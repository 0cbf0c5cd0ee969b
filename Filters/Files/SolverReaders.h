// ParaView's readers of solvers' files.
#ifndef RBFMesh_SolverReaders_h
#define RBFMesh_SolverReaders_h

class vtkAlgorithm;

namespace rbfmesh::filters {

/// Whether the proxy of that XML name or VTK class reads files that can be written again.
bool ReadsSolverFiles(const char* proxyName, const char* className);

/// The solver's file that such a reader has read; null for any other algorithm.
const char* SolverFileOf(vtkAlgorithm* reader);

bool ReadsFiniteVolumes(vtkAlgorithm* reader);

}  // namespace rbfmesh::filters

#endif
