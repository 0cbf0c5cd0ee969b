# An XML element's tag picks the class of its proxy, but ParaView writes help pages only for tags
# that it knows. So each file is given as it is, for the help, and again with our tag; the later
# definition replaces the earlier.
set(definitions)
foreach(filter RBFMeshAdaptation RBFMeshDesign RBFMeshFit RBFMeshCurving MeshValidity MeshRepair
    ImproveMesh RespaceLayers BoundarySensitivity ExtractMeshBoundary MoveBoundary BoundaryFromTable
    MapDisplacements SolverMeshReader CADReader SolverMeshWriter DesignWriter)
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

list(APPEND definitions ${PROJECT_SOURCE_DIR}/xml/Helpers.xml)

set(ui_interfaces)
set(ui_sources)
macro(add_widget kind type class)
  paraview_plugin_add_property_widget(KIND ${kind} TYPE ${type} CLASS_NAME ${class}
    INTERFACES interface SOURCES sources)
  list(APPEND ui_interfaces ${interface})
  list(APPEND ui_sources ${sources})
endmacro()
if(PARAVIEW_USE_QT)
  file(GLOB ui_sources CONFIGURE_DEPENDS Design/* Fit/* Move/* Panel/* Stop/* View/*)
  add_widget(WIDGET rbfmesh_number pqRBFMeshNumberWidget)
  add_widget(WIDGET rbfmesh_array pqRBFMeshArrayWidget)
  add_widget(WIDGET rbfmesh_roles pqRBFMeshRolesWidget)
  add_widget(WIDGET rbfmesh_patches pqRBFMeshPatchesWidget)
  add_widget(GROUP_WIDGET rbfmesh_design pqRBFMeshDesignWidget)
  add_widget(GROUP_WIDGET rbfmesh_fit pqRBFMeshFitWidget)
  add_widget(GROUP_WIDGET rbfmesh_move pqRBFMeshMoveWidget)
  add_widget(GROUP_WIDGET rbfmesh_report pqRBFMeshReportWidget)
  add_widget(WIDGET_DECORATOR RBFMeshIdle pqRBFMeshIdleDecorator)
  paraview_plugin_add_auto_start(CLASS_NAME pqRBFMeshStopBehavior
    STARTUP onStartup SHUTDOWN onShutdown INTERFACES interface SOURCES sources)
  list(APPEND ui_interfaces ${interface})
  list(APPEND ui_sources ${sources})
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
if(PARAVIEW_USE_QT)
  target_include_directories(RBFMesh PRIVATE Design Fit Move Panel Stop View)
  target_link_libraries(RBFMesh PRIVATE RBFMesh::Jobs ParaView::pqApplicationComponents)
  # Without it, a running job cannot be stopped.
  find_package(X11 QUIET)
  if(TARGET X11::xcb)
    target_link_libraries(RBFMesh PRIVATE X11::xcb)
    target_compile_definitions(RBFMesh PRIVATE RBFMESH_HAS_XCB)
  endif()
endif()
rbfmesh_warnings(RBFMesh)
rbfmesh_huge_pages(RBFMesh)
