include(${PROJECT_SOURCE_DIR}/cmake/ScriptTests.cmake)

find_program(RBFMESH_MPIEXEC mpiexec)
if(NOT PARAVIEW_USE_MPI OR NOT RBFMESH_MPIEXEC)
  message(STATUS "ParaView has no MPI, so the tests on several ranks are left out")
  return()
endif()

# Ranks wait for each other, so they crawl while other tests take the cores.
function(rbfmesh_mpi_test name)
  rbfmesh_script_test(mpi.${name} ${CMAKE_CURRENT_SOURCE_DIR}/launch ${ARGN})
  set_tests_properties(mpi.${name} PROPERTIES RUN_SERIAL ON SKIP_RETURN_CODE 77)
endfunction()

foreach(ranks 1 2 4)
  rbfmesh_mpi_test(ranks_${ranks} ${RBFMESH_MPIEXEC} -n ${ranks}
    pvbatch --symmetric --dr -- ${CMAKE_CURRENT_SOURCE_DIR}/ranks_test.py)
endforeach()
rbfmesh_mpi_test(pvbatch ${RBFMESH_MPIEXEC} -n 4
  pvbatch --dr -- ${CMAKE_CURRENT_SOURCE_DIR}/pipeline_test.py)
rbfmesh_mpi_test(pvserver ${CMAKE_CURRENT_SOURCE_DIR}/with_server ${RBFMESH_MPIEXEC}
  pvpython --no-mpi --dr -- ${CMAKE_CURRENT_SOURCE_DIR}/pipeline_test.py client)
