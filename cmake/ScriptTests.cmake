# Adds a test that runs a command with the built plugin, and with the Python helpers importable.
function(rbfmesh_script_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  set(python_path ${PROJECT_SOURCE_DIR}/tests/scripts:${PROJECT_SOURCE_DIR}/examples)
  string(APPEND python_path :${PROJECT_SOURCE_DIR}/tests/pvpython)
  string(APPEND python_path :${PROJECT_SOURCE_DIR}/tests/python:${PROJECT_BINARY_DIR}/python)
  set_property(TEST ${name} PROPERTY ENVIRONMENT
    RBFMESH_PLUGIN=$<TARGET_FILE:RBFMesh> PYTHONPATH=${python_path} PYTHONDONTWRITEBYTECODE=1)
endfunction()

# After the search for ParaView, this is the Python that has its modules.
find_package(Python3 REQUIRED COMPONENTS Interpreter)
set(checked_pvpython ${PROJECT_SOURCE_DIR}/scripts/lib/checked pvpython --no-mpi --dr --)
