find_package(doctest CONFIG REQUIRED)

add_library(padi_test_main OBJECT support/main.cpp)
target_link_libraries(padi_test_main PUBLIC doctest::doctest)
target_include_directories(padi_test_main PUBLIC .)
target_compile_definitions(padi_test_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

# padi_test(NAME SOURCES files... [LIBRARIES targets...]): a doctest program, run by CTest.
function(padi_test name)
  cmake_parse_arguments(PARSE_ARGV 1 test "" "" "SOURCES;LIBRARIES")
  add_executable(test_${name} ${test_SOURCES})
  target_link_libraries(test_${name} PRIVATE padi_test_main padi::fast ${test_LIBRARIES})
  add_test(NAME ${name} COMMAND test_${name})
endfunction()

add_subdirectory(experiment)
add_subdirectory(io/weather)
add_subdirectory(seabass)
