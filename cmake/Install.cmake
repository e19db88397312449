# The program finds its files relative to itself, so the build tree is laid out as an installation is.
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)  # libraries from a cluster's modules stay found

# Installs a file or a folder into `destination`, and links to it from the same place in the build tree.
function(fizeau_ship path destination)
  set(source ${CMAKE_CURRENT_SOURCE_DIR}/${path})
  get_filename_component(name ${path} NAME)
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/${destination})
  file(CREATE_LINK ${source} ${PROJECT_BINARY_DIR}/${destination}/${name} SYMBOLIC)
  if(path MATCHES "\\.")
    install(FILES ${path} DESTINATION ${destination})
  else()
    install(DIRECTORY ${path} DESTINATION ${destination} USE_SOURCE_PERMISSIONS OPTIONAL
            PATTERN __pycache__ EXCLUDE)
  endif()
endfunction()

fizeau_ship(input share/fizeau)
fizeau_ship(jobscripts share/fizeau)
fizeau_ship(postprocess/fizeau lib/python3/dist-packages)
install(DIRECTORY docs DESTINATION share/doc/fizeau)
install(FILES README.md DESTINATION share/doc/fizeau OPTIONAL)
