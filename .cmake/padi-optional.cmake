# The targets that a user opts into. Each exists only where its libraries are found, so an
# installed padi looks for them in the project that uses it.

find_package(Threads QUIET)

if(NOT TARGET padi::fast)
  find_package(hwy 1.0.3 CONFIG QUIET)
  if(hwy_FOUND)
    add_library(padi::fast INTERFACE IMPORTED GLOBAL)
    target_compile_definitions(padi::fast INTERFACE PADI_HIGHWAY)
    target_link_libraries(padi::fast INTERFACE padi::padi hwy::hwy ${CMAKE_THREAD_LIBS_INIT})
    # padi has threads of its own. But this target has always brought OpenMP, and a user's own loops
    # may count on that.
    find_package(OpenMP QUIET COMPONENTS CXX)
    if(OpenMP_CXX_FOUND)
      target_link_libraries(padi::fast INTERFACE OpenMP::OpenMP_CXX)
    endif()
  endif()
endif()

if(NOT TARGET padi::scenarios)
  find_package(tomlplusplus 3.3 CONFIG QUIET)
  find_package(nlohmann_json 3.9 CONFIG QUIET)
  find_package(ZLIB QUIET)
  if(tomlplusplus_FOUND AND nlohmann_json_FOUND AND ZLIB_FOUND)
    add_library(padi::scenarios INTERFACE IMPORTED GLOBAL)
    target_link_libraries(padi::scenarios INTERFACE padi::padi tomlplusplus::tomlplusplus
                          nlohmann_json::nlohmann_json ZLIB::ZLIB ${CMAKE_THREAD_LIBS_INIT})
  endif()
endif()

if(NOT TARGET padi::mpi)
  find_package(MPI QUIET COMPONENTS CXX)
  if(MPI_CXX_FOUND)
    add_library(padi::mpi INTERFACE IMPORTED GLOBAL)
    target_link_libraries(padi::mpi INTERFACE padi::padi MPI::MPI_CXX)
  endif()
endif()
