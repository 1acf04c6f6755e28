include(CMakePackageConfigHelpers)

set(padi_config_dir ${CMAKE_INSTALL_DATADIR}/cmake/padi)
write_basic_package_version_file(${PROJECT_BINARY_DIR}/padi-config-version.cmake
                                 COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(TARGETS padi EXPORT padi-targets)
install(EXPORT padi-targets NAMESPACE padi:: DESTINATION ${padi_config_dir})
install(FILES .cmake/padi-config.cmake .cmake/padi-optional.cmake
              ${PROJECT_BINARY_DIR}/padi-config-version.cmake
        DESTINATION ${padi_config_dir})
install(DIRECTORY include/padi TYPE INCLUDE PATTERN page EXCLUDE)
install(FILES ${padi_page_header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/padi/report)
install(FILES LICENSE README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC PATTERN site EXCLUDE)

# The manual links to these, and to the headers.
install(DIRECTORY examples/scenarios DESTINATION ${CMAKE_INSTALL_DOCDIR}/examples)
install(DIRECTORY examples bench TYPE DOC FILES_MATCHING
        PATTERN *.cpp PATTERN *.hpp PATTERN *.py PATTERN *.R PATTERN *.java PATTERN *.f95
        PATTERN __pycache__ EXCLUDE PATTERN tools EXCLUDE PATTERN library EXCLUDE)
file(RELATIVE_PATH padi_headers ${CMAKE_INSTALL_FULL_DOCDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/manual)
file(CREATE_LINK ${padi_headers} ${PROJECT_BINARY_DIR}/manual/include SYMBOLIC RESULT padi_linked)
if(padi_linked EQUAL 0)
  install(FILES ${PROJECT_BINARY_DIR}/manual/include TYPE DOC)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  find_program(PADI_SHLIBDEPS dpkg-shlibdeps)
  find_program(PADI_FILE file)
  if(PADI_SHLIBDEPS AND PADI_FILE)
    list(APPEND CPACK_GENERATOR DEB)
  endif()
  set(CPACK_PACKAGE_CONTACT "The padi authors")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libboost-dev (>= 1.74), libhwy-dev")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libtomlplusplus-dev, nlohmann-json3-dev, zlib1g-dev")
  include(CPack)
endif()
