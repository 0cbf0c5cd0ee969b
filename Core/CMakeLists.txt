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

# Only compat/ and its tests see its headers under the paths that they are installed at.
set(RBFMESH_COMPAT_INCLUDE ${CMAKE_CURRENT_BINARY_DIR}/released CACHE INTERNAL "")
file(MAKE_DIRECTORY ${RBFMESH_COMPAT_INCLUDE})
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/compat ${RBFMESH_COMPAT_INCLUDE}/Core SYMBOLIC)
function(rbfmesh_use_compat)
  set_source_files_properties(${ARGN} PROPERTIES
    INCLUDE_DIRECTORIES ${RBFMESH_COMPAT_INCLUDE} COMPILE_OPTIONS -Wno-deprecated-declarations)
endfunction()
file(GLOB_RECURSE compat_sources CONFIGURE_DEPENDS compat/*.cpp)
rbfmesh_use_compat(${compat_sources})
