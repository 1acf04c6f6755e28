find_package(doctest CONFIG REQUIRED)

add_library(padi_test_main OBJECT support/main.cpp)
target_link_libraries(padi_test_main PUBLIC doctest::doctest)
target_include_directories(padi_test_main PUBLIC .)
target_compile_definitions(padi_test_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

# padi_test(NAME SOURCES files... [LIBRARIES targets...]): a doctest program, run by CTest.
function(padi_test name)
  cmake_parse_arguments(PARSE_ARGV 1 test "" "" "SOURCES;LIBRARIES")
  add_executable(test_${name} ${test_SOURCES})
  target_link_libraries(test_${name} PRIVATE padi_test_main padi_kernels ${test_LIBRARIES})
  add_test(NAME ${name} COMMAND test_${name})
endfunction()

padi_test(policies SOURCES detail/parts.cpp detail/threads.cpp machine/resources.cpp
          testing/contracts.cpp plants/states.cpp random/streams.cpp
          storage/layouts.cpp)
padi_test(simulation SOURCES dispersal/kernels.cpp io/checkpoint.cpp io/writers.cpp
          simulation/biology.cpp
          simulation/host.cpp simulation/population.cpp simulation/virus.cpp)
padi_test(same_result SOURCES simulation/same_result.cpp)
padi_test(cohorts SOURCES dispersal/estimates.cpp random/gaps.cpp simulation/cohorts.cpp
          simulation/per_event.cpp)
padi_test(whole_season SOURCES simulation/plain_season.cpp simulation/season.cpp
          simulation/zones.cpp)

padi_test(scenarios SOURCES scenario/scenario.cpp runner/runner.cpp files/folder.cpp
          split/split_field.cpp
          LIBRARIES padi::scenarios)
target_compile_options(test_scenarios PRIVATE $<$<CONFIG:Release>:-O2>)  # as in the program

# Only Boost's headers: no Highway.
add_executable(pinned_bare pinned.cpp)
target_link_libraries(pinned_bare PRIVATE padi::padi)
add_test(NAME pinned_bare COMMAND pinned_bare)
add_executable(pinned_per_event pinned_per_event.cpp)
target_link_libraries(pinned_per_event PRIVATE padi::padi)
add_test(NAME pinned_per_event COMMAND pinned_per_event)

add_subdirectory(experiment)
add_subdirectory(io/weather)
add_subdirectory(seabass)

# The program, the manual and other projects' builds are tested from outside, with pytest.
if(TARGET padi_program)
  find_program(PADI_PYTHON python3 REQUIRED)
  set(environment PADI_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY} PADI_BUILD=${PROJECT_BINARY_DIR}
                  CXX=${CMAKE_CXX_COMPILER} PYTHONDONTWRITEBYTECODE=1)
  file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.py)
  set(slow test_consumers test_headers test_paradigms)  # these compile programs of their own
  if(CMAKE_CXX_FLAGS MATCHES "-fsanitize")
    list(APPEND environment PADI_SANITISED=1)
  else()
    list(APPEND scripts consumers/test_consumers.py consumers/test_headers.py docs/test_docs.py
         docs/test_structure.py paradigms/test_paradigms.py)
  endif()
  foreach(script IN LISTS scripts)
    cmake_path(GET script STEM name)
    add_test(NAME ${name} COMMAND ${PADI_PYTHON} -m pytest -q -p no:cacheprovider ${script}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}")
    if(name IN_LIST slow)
      set_tests_properties(${name} PROPERTIES LABELS slow)
    endif()
  endforeach()
endif()
