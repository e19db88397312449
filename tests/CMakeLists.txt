find_package(GTest)
if(NOT GTest_FOUND)
  message(STATUS "Building without GoogleTest: there will be no tests")
  return()
endif()

file(STRINGS mpi.env mpi_environment REGEX "^[A-Z]")

add_library(fizeau_test_main OBJECT mpi_main.cpp)
target_link_libraries(fizeau_test_main PUBLIC GTest::gtest MPI::MPI_CXX PkgConfig::PETSC)

# Two types of one name link without a word and corrupt the program. Side by side, they do not compile.
file(GLOB_RECURSE headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/lib/*.hpp ${PROJECT_SOURCE_DIR}/app/*.hpp)
list(FILTER headers EXCLUDE REGEX "/lib/catalyst/[^/]*$")
list(TRANSFORM headers REPLACE "(.+)" "#include \"\\1\"\n")
string(JOIN "" includes ${headers})
file(GENERATE OUTPUT all_headers.cpp CONTENT "${includes}")
add_library(all_headers OBJECT ${CMAKE_CURRENT_BINARY_DIR}/all_headers.cpp)
target_compile_options(all_headers PRIVATE -O0)
target_link_libraries(all_headers PRIVATE fizeau_run)

# One GoogleTest program for each folder of lib/, run on each of the given rank counts.
function(fizeau_unit_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "RANKS;LINK")
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(test_${name} ${sources})
  fizeau_precompile(test_${name} <gtest/gtest.h>)
  target_compile_options(test_${name} PRIVATE -O0)
  target_include_directories(test_${name} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_definitions(test_${name} PRIVATE FIZEAU_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(test_${name} PRIVATE fizeau_${name} ${arg_LINK})
  if(NOT arg_RANKS)
    target_link_libraries(test_${name} PRIVATE GTest::gtest_main)
    add_test(NAME ${name} COMMAND test_${name})
    return()
  endif()
  target_link_libraries(test_${name} PRIVATE fizeau_test_main)
  foreach(ranks IN LISTS arg_RANKS)
    add_test(NAME ${name}_on_${ranks}
             COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} $<TARGET_FILE:test_${name}>)
    set_tests_properties(${name}_on_${ranks} PROPERTIES ENVIRONMENT "${mpi_environment}"
                         RESOURCE_LOCK mpi_scratch)  # see conftest.py
  endforeach()
endfunction()

fizeau_unit_tests(base)
fizeau_unit_tests(model)
fizeau_unit_tests(deck)
fizeau_unit_tests(grid RANKS 1 4)
find_package(LAPACK REQUIRED)  # PETSc needs it too
fizeau_unit_tests(solver RANKS 1 3 LINK fizeau_deck LAPACK::LAPACK)
fizeau_unit_tests(output RANKS 1 3 LINK fizeau_deck)
fizeau_unit_tests(run RANKS 1 2)

# One entry for each pytest file, so that CTest can spread them over the cores. The label is the folder.
file(GLOB_RECURSE python_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
foreach(file IN LISTS python_tests)
  string(REGEX REPLACE "test_([^/]*)\\.py$" "\\1" name ${file})
  get_filename_component(folder ${file} DIRECTORY)
  add_test(NAME ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
           COMMAND ${FIZEAU_PYTHON} -m pytest -q -p no:cacheprovider tests/${file})
  set_tests_properties(${name} PROPERTIES LABELS ${folder} TIMEOUT 900
      SKIP_RETURN_CODE 5  # the file holds slow tests only
      ENVIRONMENT "FIZEAU=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/fizeau;MPIEXEC=${MPIEXEC_EXECUTABLE}")
endforeach()
