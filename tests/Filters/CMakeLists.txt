add_executable(filter_tests damaged_meshes_test.cxx vtk_versions_test.cxx)
target_link_libraries(filter_tests PRIVATE RBFMesh::Filters RBFMesh::Numerics GTest::gtest_main)
target_compile_options(filter_tests PRIVATE -O1)
rbfmesh_warnings(filter_tests)
gtest_discover_tests(filter_tests TEST_PREFIX Filters. DISCOVERY_MODE PRE_TEST
  DISCOVERY_TIMEOUT 60 PROPERTIES LABELS sanitize)
