find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(TBB REQUIRED)
find_package(hwy REQUIRED)
find_package(nanoflann REQUIRED)
find_package(Qhull REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(RBFMeshCore STATIC ${sources})
add_library(RBFMesh::Core ALIAS RBFMeshCore)
target_compile_features(RBFMeshCore PUBLIC cxx_std_17)
target_include_directories(RBFMeshCore PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
# Core splits its own work in fixed chunks, so that results do not depend on the thread count.
target_compile_definitions(RBFMeshCore PRIVATE EIGEN_DONT_PARALLELIZE)
target_compile_options(RBFMeshCore PRIVATE -fno-math-errno)
target_link_libraries(RBFMeshCore
  PUBLIC Eigen3::Eigen
  PRIVATE TBB::tbb hwy::hwy Qhull::qhull_r $<BUILD_INTERFACE:nanoflann::nanoflann>)
rbfmesh_warnings(RBFMeshCore)
