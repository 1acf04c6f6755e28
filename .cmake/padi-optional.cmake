# The two targets that a user opts into. Each exists only where its libraries are found, so an
# installed padi looks for them in the project that uses it.

if(NOT TARGET padi::fast)
  find_package(hwy 1.0.3 CONFIG QUIET)
  find_package(OpenMP QUIET COMPONENTS CXX)
  if(hwy_FOUND AND OpenMP_CXX_FOUND)
    add_library(padi::fast INTERFACE IMPORTED GLOBAL)
    target_compile_definitions(padi::fast INTERFACE PADI_HIGHWAY)
    target_link_libraries(padi::fast INTERFACE padi::padi hwy::hwy OpenMP::OpenMP_CXX)
  endif()
endif()

if(NOT TARGET padi::mpi)
  find_package(MPI QUIET COMPONENTS CXX)
  if(MPI_CXX_FOUND)
    add_library(padi::mpi INTERFACE IMPORTED GLOBAL)
    target_link_libraries(padi::mpi INTERFACE padi::padi MPI::MPI_CXX)
  endif()
endif()
