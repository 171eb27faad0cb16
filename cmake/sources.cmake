# How folders become sources of a target.

# Sets `result` to the folders with code that lie one or two levels inside `parent`.
function(stator_subfolders result parent)
  set(patterns */*.cpp */*.py */*/*.cpp */*/*.py)
  list(TRANSFORM patterns PREPEND ${PROJECT_SOURCE_DIR}/${parent}/)
  file(GLOB files CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/${parent} ${patterns})
  list(TRANSFORM files REPLACE "/[^/]*$" "")
  list(REMOVE_DUPLICATES files)
  set(${result} ${files} PARENT_SCOPE)
endfunction()

# Adds the sources of one folder. Under STATOR_UNITY they are one unit, so names that are local to
# a file must be distinct within the folder.
function(stator_add_folder target folder)
  file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${folder}/*.cpp)
  target_sources(${target} PRIVATE ${sources})
  if(STATOR_UNITY AND sources)
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  endif()
endfunction()

# Compiles the text files of the given folders into the target, for support/resource.h.
function(stator_embed_folders target)
  set(RESOURCES "")
  foreach(folder IN LISTS ARGN)
    file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
         ${PROJECT_SOURCE_DIR}/${folder}/*)
    foreach(path IN LISTS files)
      set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
      file(READ ${PROJECT_SOURCE_DIR}/${path} text)
      string(APPEND RESOURCES "{\"${path}\", R\"resource(${text})resource\"},\n")
    endforeach()
  endforeach()
  configure_file(${PROJECT_SOURCE_DIR}/cmake/resources.cpp.in resources.cpp @ONLY)
  target_sources(${target} PRIVATE ${PROJECT_BINARY_DIR}/resources.cpp)
endfunction()
