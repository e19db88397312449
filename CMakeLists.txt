cmake_minimum_required(VERSION 3.20)
project(Fizeau VERSION 0.1.0 DESCRIPTION "FDTD Maxwell solver for structures that move" LANGUAGES C CXX)

option(FIZEAU_TESTS "Build the tests" ON)
option(FIZEAU_CATALYST "Build the Catalyst plugin, if ParaView is found" ON)
option(FIZEAU_WERROR "Treat compiler warnings as errors" OFF)
option(FIZEAU_QUICK "For development: compile faster, optimise less, and need AVX2 on x86" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

# Without contraction, vector and scalar code round alike on every processor. That is what makes
# results independent of the split, the schedule and the node.
add_compile_options(-ffp-contract=off -fno-math-errno -fno-trapping-math -fopenmp-simd)
# Pairs of scalars that the compiler packs into vectors stall a band's rules. Kernels name their own vectors.
add_compile_options(-fno-tree-slp-vectorize)
add_compile_options(-Wall -Wextra -Wshadow -Wno-psabi $<$<CONFIG:Release>:-O2>)
if(FIZEAU_QUICK)
  add_compile_options(-O1)
  add_compile_definitions(FIZEAU_QUICK)
endif()
if(FIZEAU_WERROR)
  add_compile_options(-Werror)
endif()

# Reading the standard headers is near half of a cold build. A compiler cache does better without this.
function(fizeau_precompile target)
  get_target_property(sources ${target} SOURCES)
  list(LENGTH sources count)
  if(count GREATER 5 AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    target_precompile_headers(${target} PRIVATE <algorithm> <array> <cmath> <filesystem> <functional> <map>
                              <memory> <optional> <span> <string> <vector> <fmt/format.h> ${ARGN})
  endif()
endfunction()

include(cmake/Dependencies.cmake)
include(cmake/Install.cmake)
add_subdirectory(lib)
add_subdirectory(lib/catalyst)
add_subdirectory(app)

# All that is installed: the program, and its plugin if there is one.
add_custom_target(program)
foreach(part fizeau fizeau_catalyst)
  if(TARGET ${part})
    add_dependencies(program ${part})
  endif()
endforeach()

if(FIZEAU_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
include(cmake/Package.cmake)
