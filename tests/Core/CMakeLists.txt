add_library(RBFMeshTestMeshes STATIC test_meshes.cpp)
target_link_libraries(RBFMeshTestMeshes PUBLIC RBFMesh::Core)
rbfmesh_warnings(RBFMeshTestMeshes)

find_package(hwy REQUIRED)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp)
file(GLOB compat_sources CONFIGURE_DEPENDS compat/*_test.cpp)
list(REMOVE_ITEM sources ${compat_sources})
add_library(compat_tests OBJECT ${compat_sources})
rbfmesh_use_compat(compat_tests)
add_executable(core_tests ${sources})
target_link_libraries(core_tests PRIVATE compat_tests)
foreach(target core_tests compat_tests)
  target_link_libraries(${target} PRIVATE RBFMeshTestMeshes GTest::gtest_main hwy::hwy)
  # The tests' own code is not hot, and compiles in half the time this way.
  target_compile_options(${target} PRIVATE -O1)
  rbfmesh_warnings(${target})
  rbfmesh_batch(${target} "curving fitting mesh quality")
endforeach()
gtest_discover_tests(core_tests TEST_PREFIX Core. DISCOVERY_MODE PRE_TEST
  PROPERTIES LABELS sanitize)

# The Install test builds this against an installation. The target gives clang-tidy its command.
set(released ${PROJECT_SOURCE_DIR}/tests/install/solver/released.cpp)
add_library(released_headers OBJECT EXCLUDE_FROM_ALL ${released})
target_link_libraries(released_headers PRIVATE RBFMesh::Core)
rbfmesh_use_compat(released_headers)
