target_sources(padi_commands PRIVATE
  aphid_subject.cpp campaign.cpp ensemble_report.cpp experiments.cpp factors.cpp
  sensitivity_report.cpp study.cpp ../scenario/numbers.cpp
)

if(TARGET padi::mpi)
  add_executable(padi_mpi_program mpi_main.cpp)
  set_target_properties(padi_mpi_program PROPERTIES OUTPUT_NAME padi-mpi)
  target_compile_definitions(padi_mpi_program PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
  target_link_libraries(padi_mpi_program PRIVATE padi_commands padi::mpi)
  if(PADI_INSTALL)
    install(TARGETS padi_mpi_program)
  endif()
endif()
