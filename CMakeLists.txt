cmake_minimum_required(VERSION 3.25)
project(Stator VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Compiles temporal requirements over numbers to FPGA controllers")

option(STATOR_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(STATOR_UNITY "Compile each folder as one unit: quicker from cold, slower after an edit" ON)
option(STATOR_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND PROJECT_IS_TOP_LEVEL)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
# Assertions stay on in every build: a wrong circuit costs more than they do.
set(CMAKE_CXX_FLAGS_RELEASE -O2)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# GCC 12 reports overlapping copies and uninitialised optionals inside its own library.
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers
  "$<$<CXX_COMPILER_ID:GNU>:-Wno-restrict;-Wno-maybe-uninitialized>"
  $<$<BOOL:${STATOR_WERROR}>:-Werror>)

include(cmake/dependencies.cmake)
include(cmake/sources.cmake)

add_library(stator_library STATIC)
add_library(Stator::stator ALIAS stator_library)
set_target_properties(stator_library PROPERTIES OUTPUT_NAME stator EXPORT_NAME stator)
target_include_directories(stator_library PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src>
                           $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include/stator>)
target_compile_features(stator_library PUBLIC cxx_std_20)
target_compile_definitions(stator_library PRIVATE STATOR_VERSION="${PROJECT_VERSION}")
target_link_libraries(stator_library PUBLIC ${STATOR_DEPENDENCIES})
stator_subfolders(stages src)
list(REMOVE_ITEM stages cli)
foreach(stage IN LISTS stages)
  stator_add_folder(stator_library src/${stage})
endforeach()
stator_embed_folders(stator_library hdl_templates sim stdlib)

add_executable(stator)
stator_add_folder(stator src/cli)
target_link_libraries(stator PRIVATE stator_library)

include(cmake/install.cmake)

if(STATOR_TESTS)
  enable_testing()
  include(cmake/tests.cmake)
endif()
