include(${PROJECT_SOURCE_DIR}/cmake/ScriptTests.cmake)
set(here ${CMAKE_CURRENT_SOURCE_DIR})

foreach(name demo inline_xml meshes setup tidy)
  rbfmesh_script_test(Scripts.${name} ${Python3_EXECUTABLE} ${here}/${name}_test.py)
endforeach()
foreach(name display state)
  rbfmesh_script_test(Scripts.${name} ${checked_pvpython} ${here}/${name}_test.py)
endforeach()

file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*.py)
foreach(example IN LISTS examples)
  get_filename_component(name ${example} NAME_WE)
  rbfmesh_script_test(Examples.${name} ${Python3_EXECUTABLE} ${here}/example_test.py ${name})
  set_property(TEST Examples.${name} PROPERTY SKIP_RETURN_CODE 77)
endforeach()

# Tests of higher cost start first, so that no long one is left to run alone at the end.
set_tests_properties(Scripts.demo Examples.paper PROPERTIES COST 50)

file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/docs/*.md
  ${PROJECT_SOURCE_DIR}/docs/reference/*.md)
foreach(page IN LISTS pages)
  get_filename_component(name ${page} NAME_WE)
  rbfmesh_script_test(Docs.${name} ${Python3_EXECUTABLE} ${here}/docs_test.py ${page})
endforeach()
rbfmesh_script_test(Docs.reference_is_current
  ${Python3_EXECUTABLE} ${PROJECT_SOURCE_DIR}/scripts/property-reference --check)
