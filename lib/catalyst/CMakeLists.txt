# The plugin links none of Fizeau's libraries, and the program none of ParaView's.
if(FIZEAU_CATALYST)
  include(${PROJECT_SOURCE_DIR}/cmake/ParaView.cmake)
endif()
if(NOT TARGET fizeau_paraview)
  message(STATUS "Building without ParaView: decks with [catalyst] will be refused")
  return()
endif()

add_library(fizeau_catalyst MODULE display.cpp image.cpp live.cpp viewer.cpp)
target_include_directories(fizeau_catalyst PRIVATE ..)
target_compile_definitions(fizeau_catalyst PRIVATE FIZEAU_VERSION="${PROJECT_VERSION}")
target_link_libraries(fizeau_catalyst PRIVATE fizeau_paraview)
target_link_options(fizeau_catalyst PRIVATE LINKER:--as-needed)
set_target_properties(fizeau_catalyst PROPERTIES PREFIX "" OUTPUT_NAME catalyst
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/fizeau)

install(TARGETS fizeau_catalyst DESTINATION lib/fizeau OPTIONAL)
fizeau_ship(guard.py lib/fizeau)
fizeau_ship(pipeline.py share/fizeau)
