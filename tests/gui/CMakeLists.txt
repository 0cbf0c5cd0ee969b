if(NOT PARAVIEW_USE_QT)
  return()
endif()
include(${PROJECT_SOURCE_DIR}/cmake/ScriptTests.cmake)

foreach(name Tutorial OnServer Controls Failures OtherFilters)
  rbfmesh_script_test(GUI.${name}
    ${checked_pvpython} ${CMAKE_CURRENT_SOURCE_DIR}/panel_test.py ${name})
endforeach()
foreach(name Dimensions DimensionsOnServer Selections Clicks Fitting Findings Colours)
  rbfmesh_script_test(GUI.${name}
    ${checked_pvpython} ${CMAKE_CURRENT_SOURCE_DIR}/click_test.py ${name})
endforeach()
foreach(name ThreeSteps ThreeStepsOnServer ParaViewsReaders Handles AutoApply Roles Stop)
  rbfmesh_script_test(GUI.${name}
    ${checked_pvpython} ${CMAKE_CURRENT_SOURCE_DIR}/drag_test.py ${name})
endforeach()
