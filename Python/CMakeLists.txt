find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)

# The package is put together in python/rbfmesh of the build folder, and the command in bin.
set(package ${PROJECT_BINARY_DIR}/python/rbfmesh)
file(GLOB sources CONFIGURE_DEPENDS bindings/*.cpp)
Python3_add_library(RBFMeshPython MODULE WITH_SOABI ${sources})
set_target_properties(RBFMeshPython PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package} CXX_VISIBILITY_PRESET hidden)
target_compile_definitions(RBFMeshPython PRIVATE RBFMESH_VERSION="${PROJECT_VERSION}")
# The bindings only copy arrays.
target_compile_options(RBFMeshPython PRIVATE -O1)
target_link_libraries(RBFMeshPython PRIVATE RBFMesh::Jobs pybind11::headers)
# In pvpython the plugin has its own Core, which this one must not stand in for.
target_link_options(RBFMeshPython PRIVATE LINKER:--exclude-libs,ALL)
rbfmesh_huge_pages(RBFMeshPython)
rbfmesh_warnings(RBFMeshPython)
rbfmesh_batch(RBFMeshPython)

file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/rbfmesh
  rbfmesh/*.py rbfmesh/*.pyi rbfmesh/py.typed)
foreach(module IN LISTS modules)
  add_custom_command(OUTPUT ${package}/${module} DEPENDS rbfmesh/${module}
    COMMAND ${CMAKE_COMMAND} -E copy ${CMAKE_CURRENT_SOURCE_DIR}/rbfmesh/${module} ${package})
  target_sources(RBFMeshPython PRIVATE ${package}/${module})
endforeach()
set(packages_from_command ../python)
configure_file(command.in ${PROJECT_BINARY_DIR}/bin/rbfmesh @ONLY)

# By default, the folder that this Python searches if the prefix is its own.
execute_process(COMMAND ${Python3_EXECUTABLE} -c [[
import os, sysconfig
scheme = "deb_system" if "deb_system" in sysconfig.get_scheme_names() else "posix_prefix"
print(os.path.relpath(sysconfig.get_path("platlib", scheme, {"base": "/p", "platbase": "/p"}), "/p"))
]] OUTPUT_VARIABLE packages OUTPUT_STRIP_TRAILING_WHITESPACE)
set(RBFMESH_PYTHON_INSTALL_DIR ${packages} CACHE STRING "Python's packages, from the prefix")
if(NOT RBFMESH_PYTHON_INSTALL_DIR OR IS_ABSOLUTE "${RBFMESH_PYTHON_INSTALL_DIR}")
  message(FATAL_ERROR "RBFMESH_PYTHON_INSTALL_DIR must name a folder relative to the prefix")
endif()
set(packages_from_command ../${RBFMESH_PYTHON_INSTALL_DIR})
configure_file(command.in installed/rbfmesh @ONLY)
list(TRANSFORM modules PREPEND rbfmesh/)
install(FILES ${modules} DESTINATION ${RBFMESH_PYTHON_INSTALL_DIR}/rbfmesh COMPONENT python)
install(TARGETS RBFMeshPython DESTINATION ${RBFMESH_PYTHON_INSTALL_DIR}/rbfmesh COMPONENT python)
install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/installed/rbfmesh DESTINATION bin COMPONENT python)
