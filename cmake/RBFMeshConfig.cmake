# Defines RBFMesh::Core. It is a static library, so its user links what it links.
include(CMakeFindDependencyMacro)
find_dependency(Eigen3 3.4 NO_MODULE)
find_dependency(TBB)
find_dependency(hwy)
find_dependency(Qhull)

include(${CMAKE_CURRENT_LIST_DIR}/RBFMeshTargets.cmake)
