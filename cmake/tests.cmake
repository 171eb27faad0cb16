# Each folder of tests/ gives one GoogleTest program from its .cpp files, and one test from each
# test_*.py, which drives the command line.
find_package(GTest REQUIRED)
find_program(STATOR_PYTHON python3 PATHS /usr/bin REQUIRED)

set(environment STATOR=$<TARGET_FILE:stator> STATOR_SOURCE=${PROJECT_SOURCE_DIR}
    STATOR_BUILD=${PROJECT_BINARY_DIR} STATOR_CACHE=${PROJECT_BINARY_DIR}/cache
    PYTHONPATH=${PROJECT_SOURCE_DIR}/tests PYTHONDONTWRITEBYTECODE=1)

stator_subfolders(folders tests)
foreach(folder IN LISTS folders)
  cmake_path(GET folder FILENAME suite)
  file(GLOB units CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tests/${folder}/*.cpp)
  if(units)
    add_executable(${suite}_test)
    stator_add_folder(${suite}_test tests/${folder})
    target_include_directories(${suite}_test PRIVATE tests)
    target_compile_options(${suite}_test PRIVATE -O0)
    target_compile_definitions(${suite}_test PRIVATE STATOR_SOURCE="${PROJECT_SOURCE_DIR}")
    target_link_libraries(${suite}_test PRIVATE stator_library GTest::gmock GTest::gtest_main)
    add_test(NAME ${suite} COMMAND ${suite}_test)
    set_tests_properties(${suite} PROPERTIES ENVIRONMENT "${environment}")
  endif()
  file(GLOB scripts CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tests/${folder}/test_*.py)
  foreach(script IN LISTS scripts)
    cmake_path(GET script STEM name)
    add_test(NAME ${suite}.${name} COMMAND ${STATOR_PYTHON} ${script})
    set_tests_properties(${suite}.${name} PROPERTIES ENVIRONMENT "${environment}")
  endforeach()
endforeach()
