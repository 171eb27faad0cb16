# The fuzzer is a project of its own, since it needs Clang and only the parsers. scripts/fuzz builds
# and runs it.
cmake_minimum_required(VERSION 3.25)
project(StatorFuzz LANGUAGES CXX)
set(CMAKE_CXX_STANDARD 20)
cmake_path(GET PROJECT_SOURCE_DIR PARENT_PATH root)
include(${root}/cmake/dependencies.cmake)
include(${root}/cmake/sources.cmake)

add_executable(fuzzer main.cpp targets.cpp)
set(terms term formula linear node range text walk)
list(TRANSFORM terms PREPEND logic/theory/)
foreach(parts IN ITEMS support/* frontend/*/* verify/trace/* "${terms}" logic/aig/aig*
        "logic/smtlib/expression;logic/smtlib/operators;logic/smtlib/task"
        "backend/circuit/circuit;backend/circuit/text"
        "backend/package/manifest;backend/emit/interface;backend/emit/names"
        backend/emit/reserved
        "run/fpga/pin_file;run/hil/framing")
  list(TRANSFORM parts PREPEND ${root}/src/)
  list(TRANSFORM parts APPEND .cpp)
  file(GLOB sources CONFIGURE_DEPENDS ${parts})
  string(MD5 group "${parts}")
  target_sources(fuzzer PRIVATE ${sources})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
endforeach()
block()
  set(PROJECT_SOURCE_DIR ${root})
  stator_embed_folders(fuzzer stdlib)
endblock()
set_target_properties(fuzzer PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)

set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
target_include_directories(fuzzer PRIVATE ${root}/src)
target_compile_definitions(fuzzer PRIVATE STATOR_VERSION="0" _GLIBCXX_ASSERTIONS)
target_compile_options(fuzzer PRIVATE ${sanitizers} -O1 -gline-tables-only)
target_link_options(fuzzer PRIVATE ${sanitizers})
target_link_libraries(fuzzer PRIVATE ${STATOR_DEPENDENCIES})
