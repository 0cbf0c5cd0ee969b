# An XML element's tag picks the class of its proxy, but ParaView writes help pages only for tags
# that it knows. So each file is given as it is, for the help, and again with our tag; the later
# definition replaces the earlier.
set(definitions)
foreach(filter RBFMeshAdaptation RBFMeshCurving MeshValidity MeshRepair BoundarySensitivity
    ExtractMeshBoundary MoveBoundary BoundaryFromTable SolverMeshReader SolverMeshWriter)
  set(plain ${PROJECT_SOURCE_DIR}/xml/${filter}.xml)
  set(retagged ${CMAKE_CURRENT_BINARY_DIR}/${filter}Proxy.xml)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${plain})
  file(READ ${plain} content)
  string(REGEX REPLACE "(</?)SourceProxy" "\\1RBFMeshProxy" content "${content}")
  string(REGEX REPLACE "(</?)WriterProxy" "\\1RBFMeshWriterProxy" content "${content}")
  set(${filter} "${content}")
  file(GENERATE OUTPUT ${retagged} CONTENT "${content}")
  list(APPEND definitions ${plain} ${retagged})
endforeach()

# Of the readers or writers that take a file's ending, ParaView picks the first by name. Ours come
# after its own, as they should for most files. For the rest, each has a twin that comes first.
function(add_twin proxy name endings description)
  string(REPLACE "name=\"${proxy}\"" "name=\"${name}\"" twin "${${proxy}}")
  string(REGEX REPLACE "extensions=\"[^\"]*\"" "extensions=\"${endings}\"" twin "${twin}")
  string(REGEX REPLACE "file_description=\"[^\"]*\"" "file_description=\"${description}\"" twin "${twin}")
  string(REPLACE "</DataTypeDomain>" "</DataTypeDomain><RBFMeshSourceDomain name=\"source\"/>" twin "${twin}")
  file(GENERATE OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/${name}.xml CONTENT "${twin}")
  set(definitions ${definitions} ${CMAKE_CURRENT_BINARY_DIR}/${name}.xml PARENT_SCOPE)
endfunction()
add_twin(SolverMeshReader ASolverDeckReader "inp bdf nas k INP BDF NAS K" "Solver decks (RBFMesh)")
add_twin(SolverMeshWriter ASolverFileWriter "cgns e g gen ex2 exo" "The same CGNS or Exodus file (RBFMesh)")

set(ui_interfaces)
set(ui_sources)
if(PARAVIEW_USE_QT)
  paraview_plugin_add_property_widget(KIND WIDGET TYPE rbfmesh_number
    CLASS_NAME pqRBFMeshNumberWidget INTERFACES number_interface SOURCES number_sources)
  paraview_plugin_add_property_widget(KIND WIDGET TYPE rbfmesh_array
    CLASS_NAME pqRBFMeshArrayWidget INTERFACES array_interface SOURCES array_sources)
  paraview_plugin_add_property_widget(KIND GROUP_WIDGET TYPE rbfmesh_report
    CLASS_NAME pqRBFMeshReportWidget INTERFACES report_interface SOURCES report_sources)
  paraview_plugin_add_property_widget(KIND WIDGET_DECORATOR TYPE RBFMeshIdle
    CLASS_NAME pqRBFMeshIdleDecorator INTERFACES idle_interface SOURCES idle_sources)
  file(GLOB panel_sources CONFIGURE_DEPENDS Panel/*.cxx Panel/*.h)
  set(ui_interfaces ${number_interface} ${array_interface} ${report_interface} ${idle_interface})
  set(ui_sources ${number_sources} ${array_sources} ${report_sources} ${idle_sources} ${panel_sources})
endif()

paraview_add_plugin(RBFMesh
  VERSION ${PROJECT_VERSION}
  REQUIRED_ON_CLIENT
  REQUIRED_ON_SERVER
  MODULES RBFMesh::Filters RBFMesh::ServerManager
  MODULE_FILES
    ${PROJECT_SOURCE_DIR}/Filters/vtk.module
    ${CMAKE_CURRENT_SOURCE_DIR}/ServerManager/vtk.module
  # The modules are linked into the plugin, so their archives stay out of the package.
  MODULE_ARGS TARGETS_COMPONENT development
  SERVER_MANAGER_XML ${definitions}
  UI_INTERFACES ${ui_interfaces}
  SOURCES ${ui_sources})
target_include_directories(RBFMesh PRIVATE Panel)
rbfmesh_warnings(RBFMesh)
rbfmesh_huge_pages(RBFMesh)
