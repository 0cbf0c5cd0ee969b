find_package(jsoncpp REQUIRED)

# Like Formats, it is linked into the plugin and the Python package, and is not installed on its own.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(RBFMeshJobs STATIC ${sources})
add_library(RBFMesh::Jobs ALIAS RBFMeshJobs)
target_link_libraries(RBFMeshJobs PUBLIC RBFMesh::Formats jsoncpp_lib)
foreach(property COMPILE_OPTIONS COMPILE_DEFINITIONS)
  get_target_property(value RBFMeshFormats ${property})
  set_property(TARGET RBFMeshJobs PROPERTY ${property} ${value})
endforeach()
rbfmesh_batch(RBFMeshJobs "design motions")
