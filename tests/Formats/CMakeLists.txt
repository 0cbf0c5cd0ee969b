find_package(Python3 REQUIRED COMPONENTS Interpreter)

file(GLOB sources CONFIGURE_DEPENDS *_test.cpp)
add_executable(format_tests ${sources})
target_link_libraries(format_tests PRIVATE RBFMesh::Formats GTest::gtest_main)
target_compile_options(format_tests PRIVATE -O1)
rbfmesh_warnings(format_tests)
rbfmesh_batch(format_tests)
gtest_discover_tests(format_tests TEST_PREFIX Formats. DISCOVERY_MODE PRE_TEST
  PROPERTIES LABELS sanitize)

add_executable(format_fuzzer fuzzer.cpp)
target_link_libraries(format_fuzzer PRIVATE RBFMesh::Jobs)
target_compile_options(format_fuzzer PRIVATE -O1)
rbfmesh_warnings(format_fuzzer)

set(seeds ${CMAKE_CURRENT_BINARY_DIR}/seeds)
add_test(NAME Fuzz.seeds
  COMMAND ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/make_seeds.py ${seeds})
set_tests_properties(Fuzz.seeds PROPERTIES FIXTURES_SETUP seeds LABELS sanitize
  ENVIRONMENT PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/python:${PROJECT_SOURCE_DIR}/tests/scripts:${PROJECT_SOURCE_DIR}/examples)
# Each round of the last two starts a process.
foreach(format openfoam:1200 su2:1500 gmsh:1500 abaqus:1500 nastran:1500 lsdyna:1500 inputs:1500
        fluent:1500 vtu:1500 exodus:250 cgns:250)
  string(REPLACE : ";" format ${format})
  list(POP_FRONT format name rounds)
  add_test(NAME Fuzz.${name} COMMAND format_fuzzer ${seeds}/${name} ${rounds})
  set_tests_properties(Fuzz.${name} PROPERTIES FIXTURES_REQUIRED seeds LABELS sanitize)
endforeach()
