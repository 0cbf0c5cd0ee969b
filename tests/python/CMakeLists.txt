# These need no ParaView.
find_package(Python3 REQUIRED COMPONENTS Interpreter)
file(GLOB scripts CONFIGURE_DEPENDS *_test.py)
foreach(script IN LISTS scripts)
  get_filename_component(name ${script} NAME_WE)
  string(REGEX REPLACE "_test$" "" name ${name})
  add_test(NAME Python.${name} COMMAND ${Python3_EXECUTABLE} ${script})
  set_property(TEST Python.${name} PROPERTY ENVIRONMENT PYTHONDONTWRITEBYTECODE=1
    PYTHONPATH=${PROJECT_BINARY_DIR}/python:${PROJECT_SOURCE_DIR}/tests/scripts:${PROJECT_SOURCE_DIR}/examples)
endforeach()
set_property(TEST Python.autodiff PROPERTY SKIP_RETURN_CODE 77)
