# What `cmake --install` installs, the package that find_package(Stator) finds, and the .deb.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# A project that has Stator as a subdirectory gets the same names as one that finds it.
add_executable(Stator::program ALIAS stator)
set_target_properties(stator PROPERTIES EXPORT_NAME program)
include(${CMAKE_CURRENT_LIST_DIR}/StatorController.cmake)
if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Stator)
set(manual_folder ${CMAKE_INSTALL_DATAROOTDIR}/doc/stator)

install(TARGETS stator EXPORT StatorProgram)
install(TARGETS stator_library EXPORT StatorLibrary
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/stator)
install(DIRECTORY src/ include/stator/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/stator
        FILES_MATCHING PATTERN "*.h" PATTERN cli EXCLUDE)
install(DIRECTORY docs examples DESTINATION ${manual_folder} USE_SOURCE_PERMISSIONS
        PATTERN __pycache__ EXCLUDE)
install(FILES README.md DESTINATION ${manual_folder})
install(FILES LICENSE DESTINATION ${manual_folder} RENAME copyright)

# The program writes its own manual page and completion, from the table of its flags.
set(pages ${PROJECT_BINARY_DIR}/pages)
install(CODE "
  file(MAKE_DIRECTORY [[${pages}]])
  execute_process(COMMAND [[$<TARGET_FILE:stator>]] help --man
                  OUTPUT_FILE [[${pages}/stator.1]] COMMAND_ERROR_IS_FATAL ANY)
  execute_process(COMMAND [[$<TARGET_FILE:stator>]] help --bash
                  OUTPUT_FILE [[${pages}/stator]] COMMAND_ERROR_IS_FATAL ANY)")
install(FILES ${pages}/stator.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${pages}/stator DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/bash-completion/completions)

install(EXPORT StatorProgram NAMESPACE Stator:: DESTINATION ${package_folder})
install(EXPORT StatorLibrary NAMESPACE Stator:: DESTINATION ${package_folder})
configure_file(cmake/StatorConfig.cmake.in StatorConfig.cmake @ONLY)
write_basic_package_version_file(StatorConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(FILES ${PROJECT_BINARY_DIR}/StatorConfig.cmake ${PROJECT_BINARY_DIR}/StatorConfigVersion.cmake
              cmake/StatorController.cmake cmake/StatorJoinVerilog.cmake
        DESTINATION ${package_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME stator)
set(CPACK_PACKAGE_CONTACT "The Stator authors" CACHE STRING "The maintainer field of the .deb")
set(CPACK_PACKAGE_DESCRIPTION
    "Stator synthesizes Verilog from LTL modulo theories, and simulates and proves it.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "g++, verilator (>= 5), yosys")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "fpga-icestorm, fpga-icestorm-chipdb, iverilog, nextpnr-ice40")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "cmake, libbdd-dev, libfmt-dev, libgmp-dev, libisl-dev, libyaml-cpp-dev, libz3-dev, nettle-dev")
include(CPack)
