find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(TBB REQUIRED)
find_package(hwy REQUIRED)
find_package(nanoflann REQUIRED)
find_package(Qhull REQUIRED)

function(add_core_library target)
  add_library(${target} STATIC ${ARGN})
  target_compile_features(${target} PUBLIC cxx_std_17)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  # Core splits its own work in fixed chunks, so that results do not depend on the thread count.
  target_compile_definitions(${target} PRIVATE EIGEN_DONT_PARALLELIZE)
  target_compile_options(${target} PRIVATE -fno-math-errno)
  target_link_libraries(${target}
    PUBLIC Eigen3::Eigen
    PRIVATE TBB::tbb hwy::hwy Qhull::qhull_r $<BUILD_INTERFACE:nanoflann::nanoflann>)
  rbfmesh_warnings(${target})
endfunction()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
file(GLOB_RECURSE compat_sources CONFIGURE_DEPENDS compat/*.cpp)
list(REMOVE_ITEM sources ${compat_sources})

# What the plugin and the Python package link: all but compat/.
add_core_library(RBFMeshNumerics ${sources})
add_library(RBFMesh::Numerics ALIAS RBFMeshNumerics)
rbfmesh_batch(RBFMeshNumerics "constraints surfaces" "warp derivative mapping" "curving quality" fitting
  "mesh domain rbf support" "energy layers linear optimizer")

# What is installed: the same objects, and compat/.
add_core_library(RBFMeshCore ${compat_sources})
add_library(RBFMesh::Core ALIAS RBFMeshCore)
rbfmesh_batch(RBFMeshCore)
target_sources(RBFMeshCore PRIVATE $<TARGET_OBJECTS:RBFMeshNumerics>)
add_dependencies(RBFMeshCore RBFMeshNumerics)

# Only compat/ and its tests see its headers under the paths that they are installed at.
set(RBFMESH_COMPAT_INCLUDE ${CMAKE_CURRENT_BINARY_DIR}/released CACHE INTERNAL "")
file(MAKE_DIRECTORY ${RBFMESH_COMPAT_INCLUDE})
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/compat ${RBFMESH_COMPAT_INCLUDE}/Core SYMBOLIC)
function(rbfmesh_use_compat target)
  target_include_directories(${target} BEFORE PRIVATE ${RBFMESH_COMPAT_INCLUDE})
  target_compile_options(${target} PRIVATE -Wno-deprecated-declarations)
endfunction()
rbfmesh_use_compat(RBFMeshCore)
