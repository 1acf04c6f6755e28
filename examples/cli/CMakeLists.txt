find_package(CLI11 CONFIG REQUIRED)
find_package(tomlplusplus CONFIG REQUIRED)
find_package(ZLIB REQUIRED)
find_package(Threads REQUIRED)

# Everything but main(), so that padi-mpi and the fuzzers share it.
add_library(padi_commands STATIC
  aphid_run.cpp budget.cpp checkpoint_file.cpp console.cpp history.cpp inputs.cpp invocation.cpp
  kernel.cpp machine.cpp plan.cpp program.cpp resume_checks.cpp run.cpp
  scenario/idle.cpp scenario/keys.cpp scenario/parse_toml.cpp scenario/read.cpp
  scenario/season.cpp scenario/write.cpp
  layouts/array_of_records.cpp layouts/linked_list.cpp layouts/packed_array.cpp
  layouts/packed_columns.cpp layouts/packed_list.cpp layouts/structure_of_arrays.cpp
)
target_include_directories(padi_commands PUBLIC .)
target_link_libraries(padi_commands PUBLIC padi::fast Threads::Threads
                      PRIVATE CLI11::CLI11 tomlplusplus::tomlplusplus ZLIB::ZLIB)

add_subdirectory(compare)
add_subdirectory(experiments)
add_subdirectory(output)
add_subdirectory(seabass)

add_executable(padi_program main.cpp)
set_target_properties(padi_program PROPERTIES OUTPUT_NAME padi)
target_link_libraries(padi_program PRIVATE padi_commands)
if(PADI_INSTALL)
  install(TARGETS padi_program)
endif()
