find_package(nanoflann REQUIRED)
find_package(ZLIB REQUIRED)
find_package(EXPAT REQUIRED)
find_package(LibLZMA REQUIRED)
# These install no CMake package that all distributions ship.
find_library(LZ4_LIBRARY lz4 REQUIRED)
find_path(LZ4_INCLUDE_DIR lz4.h REQUIRED)
find_library(CGNS_LIBRARY cgns REQUIRED)
find_path(CGNS_INCLUDE_DIR cgns_io.h REQUIRED)
find_library(NETCDF_LIBRARY netcdf REQUIRED)
find_path(NETCDF_INCLUDE_DIR netcdf.h REQUIRED)

# It is linked into the plugin and the Python package, and is not installed on its own.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
if(RBFMESH_WITH_CAD)
  find_path(OCCT_INCLUDE_DIR STEPControl_Reader.hxx PATH_SUFFIXES opencascade)
endif()
if(NOT RBFMESH_WITH_CAD OR NOT OCCT_INCLUDE_DIR)
  message(STATUS "Building without Open CASCADE, so STEP and IGES files cannot be read")
  list(FILTER sources EXCLUDE REGEX /cad/open_cascade/)
endif()
add_library(RBFMeshFormats STATIC ${sources})
add_library(RBFMesh::Formats ALIAS RBFMeshFormats)
target_include_directories(RBFMeshFormats SYSTEM PRIVATE
  ${CGNS_INCLUDE_DIR} ${NETCDF_INCLUDE_DIR} ${LZ4_INCLUDE_DIR})
target_link_libraries(RBFMeshFormats
  PUBLIC RBFMesh::Numerics
  PRIVATE nanoflann::nanoflann ZLIB::ZLIB EXPAT::EXPAT LibLZMA::LibLZMA ${LZ4_LIBRARY}
          ${CGNS_LIBRARY} ${NETCDF_LIBRARY})
if(RBFMESH_WITH_CAD AND OCCT_INCLUDE_DIR)
  target_compile_definitions(RBFMeshFormats PRIVATE RBFMESH_HAS_CAD)
  target_include_directories(RBFMeshFormats SYSTEM PRIVATE ${OCCT_INCLUDE_DIR})
  foreach(kit STEP STEPBase IGES XSBase Mesh TopAlgo BRep G3d Math ernel)
    find_library(OCCT_TK${kit} TK${kit} REQUIRED)
    target_link_libraries(RBFMeshFormats PRIVATE ${OCCT_TK${kit}})
  endforeach()
endif()
# Parsing gains nothing from -O3, and compiles in less time without it.
target_compile_options(RBFMeshFormats PRIVATE $<$<AND:$<CONFIG:Release>,$<NOT:$<BOOL:${RBFMESH_SANITIZE}>>>:-O2>)
# The sanitizers miss an index that is past the end of a vector or view but within its memory.
target_compile_definitions(RBFMeshFormats PRIVATE $<$<BOOL:${RBFMESH_SANITIZE}>:_GLIBCXX_ASSERTIONS>)
rbfmesh_warnings(RBFMeshFormats)
rbfmesh_batch(RBFMeshFormats mesh "cad vtu" "openfoam fluent")
