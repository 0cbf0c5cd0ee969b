# Has a loadable module ask for huge pages for each large block that its own code allocates.
function(rbfmesh_huge_pages target)
  if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND CMAKE_SIZEOF_VOID_P EQUAL 8)
    target_sources(${target} PRIVATE ${PROJECT_SOURCE_DIR}/cmake/HugePages.cxx)
    target_link_libraries(${target} PRIVATE RBFMesh::Numerics)
    target_link_options(${target} PRIVATE LINKER:--wrap=_Znwm)
  endif()
endfunction()
