include(CMakePackageConfigHelpers)

set(padi_config_dir ${CMAKE_INSTALL_DATADIR}/cmake/padi)
write_basic_package_version_file(${PROJECT_BINARY_DIR}/padi-config-version.cmake
                                 COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(TARGETS padi EXPORT padi-targets)
install(EXPORT padi-targets NAMESPACE padi:: DESTINATION ${padi_config_dir})
install(FILES .cmake/padi-config.cmake .cmake/padi-optional.cmake
              ${PROJECT_BINARY_DIR}/padi-config-version.cmake
        DESTINATION ${padi_config_dir})
install(DIRECTORY include/padi TYPE INCLUDE)
install(FILES LICENSE README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
install(DIRECTORY examples/scenarios DESTINATION ${CMAKE_INSTALL_DOCDIR}/examples)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ DEB)
  set(CPACK_PACKAGE_CONTACT "The padi authors")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libboost-dev (>= 1.74), libhwy-dev")
  include(CPack)
endif()
