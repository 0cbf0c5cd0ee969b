include(${PROJECT_SOURCE_DIR}/cmake/ScriptTests.cmake)

# These render nothing, and look at the filters' messages themselves.
file(GLOB scripts CONFIGURE_DEPENDS *_test.py)
foreach(script IN LISTS scripts)
  get_filename_component(name ${script} NAME_WE)
  string(REGEX REPLACE "_test$" "" name ${name})
  rbfmesh_script_test(pvpython.${name} pvpython --no-mpi --dr -- ${script})
endforeach()
