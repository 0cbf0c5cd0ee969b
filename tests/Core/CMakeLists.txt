add_library(RBFMeshTestMeshes STATIC test_meshes.cpp)
target_link_libraries(RBFMeshTestMeshes PUBLIC RBFMesh::Core)
rbfmesh_warnings(RBFMeshTestMeshes)

find_package(hwy REQUIRED)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp)
file(GLOB compat_sources CONFIGURE_DEPENDS compat/*_test.cpp)
rbfmesh_use_compat(${compat_sources})
add_executable(core_tests ${sources})
target_link_libraries(core_tests PRIVATE RBFMeshTestMeshes GTest::gtest_main hwy::hwy)
# The tests' own code is not hot, and compiles in half the time this way.
target_compile_options(core_tests PRIVATE -O1)
rbfmesh_warnings(core_tests)
gtest_discover_tests(core_tests TEST_PREFIX Core. DISCOVERY_MODE PRE_TEST
  PROPERTIES LABELS sanitize)

# The Install test builds this against an installation. The target gives clang-tidy its command.
set(released ${PROJECT_SOURCE_DIR}/tests/install/solver/released.cpp)
add_library(released_headers OBJECT EXCLUDE_FROM_ALL ${released})
target_link_libraries(released_headers PRIVATE RBFMesh::Core)
rbfmesh_use_compat(${released})
