# The Debian package. dpkg-shlibdeps finds the libraries; what is run or imported is named here.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME fizeau)
set(CPACK_PACKAGE_CONTACT "The Fizeau developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY ${PROJECT_DESCRIPTION})
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Fizeau solves Maxwell's equations in one to three dimensions, on any number\nof MPI ranks, for moving interfaces, moving matter and modulated media.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_LIST_DIR}/prerm)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

# The packages of those groups of packages.txt, as Debian's control files list them.
function(fizeau_packages variable groups)
  file(STRINGS ${PROJECT_SOURCE_DIR}/cmake/packages.txt lines REGEX "^(${groups}):")
  list(TRANSFORM lines REPLACE "^[^:]*: *" "")
  string(REGEX REPLACE "[; ]+" ", " packages "${lines}")
  set(${variable} ${packages} PARENT_SCOPE)
endfunction()

if(TARGET fizeau_catalyst)
  fizeau_packages(CPACK_DEBIAN_PACKAGE_DEPENDS "run|catalyst-run")
else()
  fizeau_packages(CPACK_DEBIAN_PACKAGE_DEPENDS run)
endif()
fizeau_packages(CPACK_DEBIAN_PACKAGE_SUGGESTS peers)
include(CPack)
