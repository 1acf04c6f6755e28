# Each script comes after those it imports.
set(scripts dom scale plot card curves charts player field view layers close_up map map_controls
            main)

cmake_path(SET page NORMALIZE ${CMAKE_CURRENT_SOURCE_DIR}/../report)
list(JOIN scripts "," script_names)
list(TRANSFORM scripts REPLACE ".+" "${page}/\\0.js")
add_custom_command(
  OUTPUT page.cpp
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${page} -DSCRIPTS=${script_names} -DOUTPUT=page.cpp
          -P ${CMAKE_CURRENT_SOURCE_DIR}/embed_page.cmake
  DEPENDS embed_page.cmake ${page}/page.html ${page}/style.css ${page}/figures.css ${scripts}
  COMMENT "Embedding the report's page"
  VERBATIM
)
add_library(padi_page STATIC ${CMAKE_CURRENT_BINARY_DIR}/page.cpp)
target_include_directories(padi_page PRIVATE ..)

target_sources(padi_commands PRIVATE
  animation.cpp folder.cpp infection_log.cpp json.cpp progress.cpp report.cpp run_files.cpp
  run_report.cpp snapshots.cpp
)
target_link_libraries(padi_commands PRIVATE padi_page)
