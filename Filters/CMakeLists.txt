# The algorithms are wrapped for ParaView. What the folders hold is theirs alone.
file(GLOB helpers CONFIGURE_DEPENDS */*.cxx)
vtk_module_add_module(RBFMesh::Filters FORCE_STATIC
  CLASSES
    vtkRBFMeshAdaptation
    vtkRBFMeshAlgorithm
    vtkRBFMeshBoundary
    vtkRBFMeshCADReader
    vtkRBFMeshCurving
    vtkRBFMeshDesign
    vtkRBFMeshDesignWriter
    vtkRBFMeshFileSource
    vtkRBFMeshFit
    vtkRBFMeshImprove
    vtkRBFMeshJudgingAlgorithm
    vtkRBFMeshMapDisplacements
    vtkRBFMeshMotionAlgorithm
    vtkRBFMeshMoveBoundary
    vtkRBFMeshPatchAlgorithm
    vtkRBFMeshPatchPreview
    vtkRBFMeshReader
    vtkRBFMeshRepair
    vtkRBFMeshRespaceLayers
    vtkRBFMeshSensitivity
    vtkRBFMeshTableBoundary
    vtkRBFMeshValidity
    vtkRBFMeshWriter
  SOURCES ${helpers})
vtk_module_link(RBFMesh::Filters PRIVATE RBFMesh::Jobs)
rbfmesh_warnings(Filters)
rbfmesh_batch(Filters "Data Import Matching Parallel")
