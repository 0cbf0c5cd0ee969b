include(${PROJECT_SOURCE_DIR}/cmake/ScriptTests.cmake)

rbfmesh_script_test(Install ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/install_test.py
  ${ParaView_DIR} -DRBFMESH_WARNINGS_AS_ERRORS=${RBFMESH_WARNINGS_AS_ERRORS})
set_tests_properties(Install PROPERTIES TIMEOUT 2400 COST 100)

if(TARGET RBFMeshPython)
  rbfmesh_script_test(Install.wheel ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/wheel_test.py
    ${PROJECT_BINARY_DIR})
  set_property(TEST Install.wheel PROPERTY SKIP_RETURN_CODE 77)
endif()
