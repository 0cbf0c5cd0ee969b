# Makes ParaView find the installed plugin, and describes the Debian package that `cpack` builds.

# The only folder that ParaView searches unasked is `plugins` beside its own executable.
set(link ${PROJECT_BINARY_DIR}/package/plugins/RBFMesh)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/package/plugins)
file(CREATE_LINK ../../lib/RBFMesh ${link} SYMBOLIC)
install(FILES ${link} DESTINATION bin/plugins COMPONENT plugins)

set(doc_dir ${CMAKE_INSTALL_DATAROOTDIR}/doc/paraview-rbfmesh)
install(FILES README.md DESTINATION ${doc_dir} COMPONENT plugins)
install(FILES LICENSE RENAME copyright DESTINATION ${doc_dir} COMPONENT plugins)
install(DIRECTORY docs DESTINATION ${doc_dir} COMPONENT plugins)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME paraview-rbfmesh)
set(CPACK_PACKAGE_CONTACT "The RBFMesh developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "ParaView plugin, Python package and command that morph meshes")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "Moves a mesh to fit a new boundary, or curves it to a true surface, by radial
basis function interpolation; then untangles, optimises and certifies its cells.")
set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};${PROJECT_NAME};plugins;/")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# A plugin loads only in the minor version of ParaView that it was built against.
math(EXPR next_minor "${ParaView_VERSION_MINOR} + 1")
set(CPACK_DEBIAN_PACKAGE_DEPENDS
  "paraview (>= ${ParaView_VERSION}), paraview (<< ${ParaView_VERSION_MAJOR}.${next_minor}~)")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS python3-paraview)
if(TARGET RBFMeshPython)
  list(APPEND CPACK_INSTALL_CMAKE_PROJECTS ${PROJECT_BINARY_DIR} ${PROJECT_NAME} python /)
  # Likewise the compiled module, in Python's.
  get_directory_property(minor DIRECTORY Python DEFINITION Python3_VERSION_MINOR)
  math(EXPR next_minor "${minor} + 1")
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS
    ", python3 (>= 3.${minor}~), python3 (<< 3.${next_minor}), python3-numpy (>= 1:1.21)")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS python3-meshio)
  set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA
    ${CMAKE_CURRENT_LIST_DIR}/debian/postinst ${CMAKE_CURRENT_LIST_DIR}/debian/prerm)
  set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
endif()
include(CPack)
