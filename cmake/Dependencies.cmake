set(MPI_CXX_SKIP_MPICXX ON)
set(HDF5_PREFER_PARALLEL ON)

find_package(MPI REQUIRED COMPONENTS C CXX)
find_package(PkgConfig REQUIRED)
find_package(HDF5 REQUIRED COMPONENTS C)
find_package(Boost REQUIRED COMPONENTS program_options)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(PETSC REQUIRED IMPORTED_TARGET PETSc)
pkg_check_modules(MUPARSER REQUIRED IMPORTED_TARGET muparser)
pkg_check_modules(SLEEF REQUIRED IMPORTED_TARGET sleef)

if(NOT HDF5_IS_PARALLEL)
  message(FATAL_ERROR "Fizeau needs an HDF5 built with MPI. Point HDF5_ROOT at one.")
endif()

# The first python3 on PATH may be a private one that sees none of the system's packages.
if(NOT FIZEAU_PYTHON)
  execute_process(COMMAND ${PROJECT_SOURCE_DIR}/cmake/find-python OUTPUT_VARIABLE python
                  OUTPUT_STRIP_TRAILING_WHITESPACE)
  set(FIZEAU_PYTHON "${python}" CACHE FILEPATH "The Python of the tests and the installed package" FORCE)
endif()
