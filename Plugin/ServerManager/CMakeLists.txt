vtk_module_add_module(RBFMesh::ServerManager FORCE_STATIC
  CLASSES vtkSMRBFMeshProxy vtkSMRBFMeshWriterProxy
  SOURCES DisplayDefaults.cxx)
rbfmesh_warnings(ServerManager)
