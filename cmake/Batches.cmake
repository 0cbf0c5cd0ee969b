# GCC collects its garbage from 128 MB on, which takes a tenth of a batch's time to save 400 MB.
add_compile_options($<$<COMPILE_LANG_AND_ID:CXX,GNU>:--param=ggc-min-heapsize=1048576>)

# Compiles a target's sources in batches, each of which is one file that includes them. Most of the
# time for a single source goes on Eigen's and VTK's templates, which a batch handles once.
#
#   rbfmesh_batch(TARGET [FOLDERS...])
#
# Each argument lists, with spaces between, the folders of one batch. They are named from the
# target's own. All other sources make the batch `rest`, so a new file or folder needs no entry.
# What is generated, or from outside the target's folder, stays single. So does vector code, which
# Highway includes once for each instruction set.
#
# CMake's UNITY_BUILD writes absolute paths, which keep ccache from serving another checkout.
function(rbfmesh_batch target)
  if(NOT RBFMESH_BATCH_SOURCES)
    return()
  endif()
  get_target_property(source_dir ${target} SOURCE_DIR)
  get_target_property(binary_dir ${target} BINARY_DIR)
  get_target_property(sources ${target} SOURCES)
  set(files ${sources})
  list(FILTER files INCLUDE REGEX "\\.(cpp|cxx)$")
  list(REMOVE_DUPLICATES files)

  set(batches)
  foreach(file IN LISTS files)
    get_filename_component(file ${file} ABSOLUTE BASE_DIR ${source_dir})
    file(RELATIVE_PATH name ${source_dir} ${file})
    if(name MATCHES "^\\.\\./" OR NOT EXISTS ${file})
      continue()
    endif()
    file(STRINGS ${file} vector_code REGEX "hwy/foreach_target\\.h")
    if(vector_code)
      continue()
    endif()
    set(batch rest)
    string(REGEX REPLACE "/.*" "" folder ${name})
    foreach(folders IN LISTS ARGN)
      string(REPLACE " " ";" folders ${folders})
      if(folder IN_LIST folders)
        list(JOIN folders _ batch)
      endif()
    endforeach()
    file(RELATIVE_PATH include ${PROJECT_SOURCE_DIR} ${file})
    list(APPEND batches ${batch})
    string(APPEND includes_of_${batch} "#include \"${include}\"\n")
    set_source_files_properties(${file} TARGET_DIRECTORY ${target} PROPERTIES HEADER_FILE_ONLY ON)
  endforeach()

  # The batches go first, since they take longest. scripts/lib/tidy knows them by their ending.
  list(REMOVE_DUPLICATES batches)
  foreach(batch IN LISTS batches)
    set(file ${binary_dir}/${target}.${batch}.batch.cpp)
    file(CONFIGURE OUTPUT ${file} CONTENT "${includes_of_${batch}}" @ONLY)
    list(PREPEND sources ${file})
  endforeach()
  set_property(TARGET ${target} PROPERTY SOURCES ${sources})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
endfunction()
