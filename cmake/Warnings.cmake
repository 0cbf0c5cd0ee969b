if(RBFMESH_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=undefined
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()

# Turns on the project's warnings for one of its own targets.
function(rbfmesh_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow
                         $<$<BOOL:${RBFMESH_WARNINGS_AS_ERRORS}>:-Werror>)
endfunction()
