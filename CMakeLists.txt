cmake_minimum_required(VERSION 3.21)

file(STRINGS include/padi/version.hpp padi_version REGEX "string_view version")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" padi_version "${padi_version}")
project(padi VERSION ${padi_version} LANGUAGES CXX
        DESCRIPTION "Very large individual-based ecological simulations")

option(PADI_BUILD_CLI "Build the padi program" ${PROJECT_IS_TOP_LEVEL})
option(PADI_BUILD_EXAMPLES "Build the short examples" ${PROJECT_IS_TOP_LEVEL})
option(PADI_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(PADI_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(PADI_INSTALL "Install padi" ${PROJECT_IS_TOP_LEVEL})

include(GNUInstallDirs)
find_package(Boost 1.74 CONFIG REQUIRED)

include(.cmake/report-page.cmake)
set(padi_page_header ${PROJECT_BINARY_DIR}/generated/padi/report/page_parts.hpp)
padi_write_report_page(${PROJECT_SOURCE_DIR}/include/padi/report/page ${padi_page_header})

add_library(padi INTERFACE)
add_library(padi::padi ALIAS padi)
target_include_directories(padi INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                          $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/generated>
                                          $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(padi INTERFACE cxx_std_20)
target_link_libraries(padi INTERFACE Boost::headers)
include(.cmake/padi-optional.cmake)

if(PADI_BUILD_CLI OR PADI_BUILD_EXAMPLES OR PADI_BUILD_TESTS OR PADI_BUILD_BENCHMARKS)
  if(NOT TARGET padi::fast OR NOT TARGET padi::scenarios)
    message(FATAL_ERROR "padi's programs need Highway, toml++, nlohmann/json and zlib, which "
                        "examples/run installs. For the library alone, turn PADI_BUILD_* off.")
  endif()
  # padi::fast without OpenMP, whose library can bind a process to one core as it loads.
  add_library(padi_kernels INTERFACE)
  target_compile_definitions(padi_kernels INTERFACE PADI_HIGHWAY)
  target_link_libraries(padi_kernels INTERFACE padi::padi hwy::hwy ${CMAKE_THREAD_LIBS_INIT})
  if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
  endif()
  # These hold in this folder and below. They never reach a user's targets.
  add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    add_compile_options(-Wno-restrict)  # g++ 12 gives it, wrongly, for "text" + std::string
  endif()
  set(CMAKE_CXX_STANDARD 20)
  set(CMAKE_CXX_EXTENSIONS OFF)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
endif()

if(PADI_BUILD_TESTS)
  enable_testing()
endif()
if(PADI_BUILD_CLI)
  add_subdirectory(examples/cli)
endif()
if(PADI_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()
if(PADI_BUILD_TESTS)
  add_subdirectory(tests)
endif()
if(PADI_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()
if(PADI_INSTALL)
  include(.cmake/install.cmake)
endif()
