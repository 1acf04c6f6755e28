include(CMakeFindDependencyMacro)
find_dependency(Boost 1.74 CONFIG)
include("${CMAKE_CURRENT_LIST_DIR}/padi-targets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/padi-optional.cmake")

foreach(padi_component IN LISTS padi_FIND_COMPONENTS)
  if(TARGET padi::${padi_component})
    set(padi_${padi_component}_FOUND TRUE)
  elseif(padi_FIND_REQUIRED_${padi_component})
    set(padi_FOUND FALSE)
    string(CONCAT padi_NOT_FOUND_MESSAGE "padi::${padi_component} is not available: "
           "padi::fast needs Highway, padi::scenarios needs toml++, nlohmann/json and zlib, "
           "and padi::mpi needs MPI.")
  endif()
endforeach()
