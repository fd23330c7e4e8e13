# What `cmake --install` lays down, and the Debian package of it.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(libraries appulse_shared appulse appulse_io_shared appulse_io appulse_airy_shared appulse_airy)
set(exported_names appulse appulse_static io io_static airy airy_static)
foreach(library name IN ZIP_LISTS libraries exported_names)
  set_target_properties(${library} PROPERTIES EXPORT_NAME ${name})
  target_include_directories(${library} INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endforeach()
set(static_needs erfa ${OpenMP_C_LIB_NAMES} m)
foreach(need ${static_needs})
  target_link_libraries(appulse INTERFACE $<INSTALL_INTERFACE:${need}>)
endforeach()
foreach(need expat cjson z nettle)
  target_link_libraries(appulse_io INTERFACE $<INSTALL_INTERFACE:${need}>)
endforeach()
foreach(need mpfr gmp m)
  target_link_libraries(appulse_airy INTERFACE $<INSTALL_INTERFACE:${need}>)
  target_link_libraries(appulse_airy_shared INTERFACE $<INSTALL_INTERFACE:${need}>)
endforeach()

install(TARGETS appulse_cli)
install(TARGETS ${libraries} EXPORT appulse)
install(DIRECTORY ../include/appulse TYPE INCLUDE)
install(DIRECTORY ../docs ../examples TYPE DOC PATTERN CMakeLists.txt EXCLUDE)
install(FILES ../README.md ../CONTRIBUTING.md ../CITATION.cff ../LICENSE TYPE DOC)
install(FILES appulse.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME appulse)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/appulse)
install(EXPORT appulse NAMESPACE appulse:: FILE appulseConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(appulseConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/appulseConfigVersion.cmake DESTINATION ${package_folder})

# The pkg-config files find the rest relative to themselves, so the prefix may be chosen at install time.
file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(TRANSFORM static_needs PREPEND -l)
list(JOIN static_needs " " static_needs)
foreach(name appulse appulse-io appulse-airy)
  configure_file(${name}.pc.in ${name}.pc @ONLY)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()

# The manual page is made from the program's own help, so the program has to run here.
if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(OUTPUT appulse.1 DEPENDS appulse_cli manual.cmake appulse.1.in
    COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:appulse_cli> -DVERSION=${PROJECT_VERSION}
            -P ${CMAKE_CURRENT_SOURCE_DIR}/manual.cmake)
  add_custom_target(manual ALL DEPENDS appulse.1)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/appulse.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The appulse maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libmpfr-dev, liberfa-dev, libexpat1-dev, libcjson-dev, zlib1g-dev, nettle-dev")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Proved collision probabilities, Kepler collisions without time steps,
satellite screening, and the Airy function in multiple precision.
The program, its libraries and their headers.")
include(CPack)
