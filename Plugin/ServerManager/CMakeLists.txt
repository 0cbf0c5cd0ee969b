vtk_module_add_module(RBFMesh::ServerManager FORCE_STATIC
  CLASSES
    vtkRBFMeshHistoryRepresentation
    vtkSMRBFMeshDesignDomain
    vtkSMRBFMeshProxy
    vtkSMRBFMeshSourceDomain
    vtkSMRBFMeshWriterProxy
  SOURCES ColourMaps.cxx DisplayDefaults.cxx)
vtk_module_link(RBFMesh::ServerManager PRIVATE RBFMesh::Jobs)
rbfmesh_warnings(ServerManager)
