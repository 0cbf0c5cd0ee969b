cmake_minimum_required(VERSION 3.18)
# C is enabled because ParaView's search for HDF5 needs it.
project(RBFMesh VERSION 0.3.0 LANGUAGES C CXX)

option(RBFMESH_BUILD_PLUGIN "Build the ParaView plugin; off builds Core alone, unless Python is on" ON)
option(RBFMESH_BUILD_PYTHON "Build the Python package and the command" ${RBFMESH_BUILD_PLUGIN})
option(RBFMESH_WITH_CAD "Read STEP and IGES, if Open CASCADE is found" ON)
option(RBFMESH_BUILD_TESTS "Build the tests" ON)
option(RBFMESH_WARNINGS_AS_ERRORS "Treat compiler warnings as errors" OFF)
option(RBFMESH_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(RBFMESH_BATCH_SOURCES "Compile sources in batches; off rebuilds one changed file sooner" ON)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(GNUInstallDirs)
include(cmake/Batches.cmake)
include(cmake/HugePages.cmake)
include(cmake/Warnings.cmake)

add_subdirectory(Core)
include(cmake/InstallCore.cmake)

if(RBFMESH_BUILD_PLUGIN OR RBFMESH_BUILD_PYTHON)
  add_subdirectory(Formats)
  add_subdirectory(Jobs)
endif()

if(RBFMESH_BUILD_PLUGIN)
  find_package(ParaView REQUIRED)
  # The plugin is loaded at run time. Its modules ask to be static, so it is still one file.
  set(BUILD_SHARED_LIBS ON)
  set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
  paraview_plugin_scan(
    PLUGIN_FILES ${PROJECT_SOURCE_DIR}/Plugin/paraview.plugin
    PROVIDES_PLUGINS plugins
    ENABLE_BY_DEFAULT ON
    HIDE_PLUGINS_FROM_CACHE ON)
  paraview_plugin_build(
    PLUGINS ${plugins}
    INSTALL_HEADERS OFF
    PLUGINS_COMPONENT plugins
    LIBRARY_DESTINATION lib)
  rbfmesh_batch(RBFMesh)
  rbfmesh_batch(ServerManager)
  # ParaView generates these wrappers of our classes.
  foreach(wrappers RBFMeshFiltersCS RBFMeshServerManagerCS)
    if(TARGET ${wrappers})
      set_target_properties(${wrappers} PROPERTIES
        UNITY_BUILD ${RBFMESH_BATCH_SOURCES} UNITY_BUILD_BATCH_SIZE 0)
    endif()
  endforeach()
  # And a small source for each of the panel's widgets.
  get_target_property(interfaces RBFMesh SOURCES)
  list(FILTER interfaces INCLUDE REGEX "Implementation\\.cxx$")
  if(interfaces)
    set_source_files_properties(${interfaces} TARGET_DIRECTORY RBFMesh
      PROPERTIES UNITY_GROUP interfaces)
    set(forget "#undef _paraview_property_widget_kind_")
    set_target_properties(RBFMesh PROPERTIES
      UNITY_BUILD ${RBFMESH_BATCH_SOURCES} UNITY_BUILD_MODE GROUP UNITY_BUILD_CODE_AFTER_INCLUDE
      "${forget}widget\n${forget}group_widget\n${forget}widget_decorator")
  endif()
  if(RBFMESH_SANITIZE)
    # ParaView cannot load a sanitized plugin; the tests link the filters directly.
    set_property(DIRECTORY Plugin PROPERTY EXCLUDE_FROM_ALL ON)
  endif()
endif()

# After the search for ParaView, the Python that is found is the one that has its modules. No
# Python can load a sanitized module.
if(RBFMESH_BUILD_PYTHON AND NOT RBFMESH_SANITIZE)
  add_subdirectory(Python)
endif()

if(RBFMESH_BUILD_PLUGIN)
  include(cmake/Packaging.cmake)
endif()

if(RBFMESH_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
