# Installs Core as the CMake package RBFMesh, with the target RBFMesh::Core.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/RBFMesh)
set_target_properties(RBFMeshCore PROPERTIES EXPORT_NAME Core)
# The demo builds the plugin alone, which leaves this library unmade or out of date.
install(CODE "
  execute_process(RESULT_VARIABLE failed COMMAND \"${CMAKE_COMMAND}\"
    --build \"${PROJECT_BINARY_DIR}\" --config \"$<CONFIG>\" --target RBFMeshCore)
  if(failed)
    message(FATAL_ERROR \"Core could not be built\")
  endif()" COMPONENT development)
install(TARGETS RBFMeshCore EXPORT RBFMeshTargets
  ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR} COMPONENT development
  INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/rbfmesh)
# An installed header is a promise, so each is listed.
file(STRINGS cmake/public-headers.txt headers)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS cmake/public-headers.txt)
foreach(header IN LISTS headers)
  string(REPLACE "compat/" "" installed ${header})
  get_filename_component(folder ${installed} DIRECTORY)
  install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/rbfmesh/${folder}
    COMPONENT development)
endforeach()
install(EXPORT RBFMeshTargets NAMESPACE RBFMesh:: DESTINATION ${package_dir}
  COMPONENT development)

# A program written against one release builds against every later one.
write_basic_package_version_file(RBFMeshConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/RBFMeshConfig.cmake ${PROJECT_BINARY_DIR}/RBFMeshConfigVersion.cmake
  DESTINATION ${package_dir} COMPONENT development)
