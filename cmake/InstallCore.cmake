# Installs Core as the CMake package RBFMesh, with the target RBFMesh::Core.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/RBFMesh)
set_target_properties(RBFMeshCore PROPERTIES EXPORT_NAME Core)
install(TARGETS RBFMeshCore EXPORT RBFMeshTargets
  ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR} COMPONENT development
  INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/rbfmesh)
install(DIRECTORY Core DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/rbfmesh COMPONENT development
  FILES_MATCHING PATTERN *.h)
install(EXPORT RBFMeshTargets NAMESPACE RBFMesh:: DESTINATION ${package_dir}
  COMPONENT development)

# A program written against one release builds against every later one.
write_basic_package_version_file(RBFMeshConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/RBFMeshConfig.cmake ${PROJECT_BINARY_DIR}/RBFMeshConfigVersion.cmake
  DESTINATION ${package_dir} COMPONENT development)
