find_package(CLI11 CONFIG REQUIRED)

# Everything but main(), so that padi-mpi and the benchmarks share it.
add_library(padi_commands STATIC
  compare.cpp experiments.cpp inputs.cpp run.cpp translate.cpp
  layouts.cpp
  console.cpp invocation.cpp process.cpp program.cpp progress.cpp
)
target_include_directories(padi_commands PUBLIC .)
target_link_libraries(padi_commands PUBLIC padi::scenarios padi_kernels PRIVATE CLI11::CLI11)

# Three units, so that each large body of headers is compiled once.
set_target_properties(padi_commands PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
set_source_files_properties(compare.cpp experiments.cpp inputs.cpp run.cpp translate.cpp
                            PROPERTIES UNITY_GROUP commands)
set_source_files_properties(console.cpp invocation.cpp process.cpp program.cpp progress.cpp
                            PROPERTIES UNITY_GROUP shell)

# The aphids' days run in layouts.cpp. The rest builds sooner at -O2, and is as fast, provided that
# the sea bass's loops are vectorised.
target_compile_options(padi_commands PRIVATE "$<$<CONFIG:Release>:-O2;-ftree-vectorize>")
set_source_files_properties(layouts.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)

add_executable(padi_program main.cpp)
set_target_properties(padi_program PROPERTIES OUTPUT_NAME padi)
target_link_libraries(padi_program PRIVATE padi_commands)
set(programs padi_program)

if(TARGET padi::mpi)
  add_executable(padi_mpi_program mpi_main.cpp)
  set_target_properties(padi_mpi_program PROPERTIES OUTPUT_NAME padi-mpi)
  target_compile_definitions(padi_mpi_program PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
  target_link_libraries(padi_mpi_program PRIVATE padi_commands padi::mpi)
  list(APPEND programs padi_mpi_program)
endif()
if(PADI_INSTALL)
  install(TARGETS ${programs})
endif()
