# Defines fizeau_paraview, if a ParaView with Catalyst, MPI and Python is found.

# Debian's package config names files that it does not ship, and loading it is then a fatal error. Its
# libraries are named by version, so they are found by hand. Other installations go by their config.
file(GLOB debian_headers /usr/include/paraview-*/vtkCPProcessor.h)
find_path(FIZEAU_PARAVIEW_PREFIX NAMES bin/pvbatch HINTS ${ParaView_ROOT} ENV ParaView_ROOT
          PATHS ${CMAKE_PREFIX_PATH} ENV CMAKE_PREFIX_PATH NO_DEFAULT_PATH)

if(ParaView_DIR OR FIZEAU_PARAVIEW_PREFIX OR NOT debian_headers OR NOT EXISTS /etc/debian_version)
  find_package(ParaView 5.9 QUIET COMPONENTS PythonCatalyst RemotingLive)
  if(NOT ParaView_FOUND OR NOT TARGET VTK::ParallelMPI)
    return()
  endif()
  set(paraview_libraries ParaView::PythonCatalyst ParaView::RemotingLive ParaView::RemotingServerManager
      VTK::ParallelMPI VTK::PythonInterpreter VTK::RenderingOpenGL2)
else()
  list(GET debian_headers -1 header)
  get_filename_component(paraview_headers ${header} DIRECTORY)
  string(REGEX REPLACE ".*paraview-" "" version ${paraview_headers})
  foreach(module PVPythonCatalyst PVCatalyst RemotingLive RemotingServerManager PVVTKExtensionsCore
          PythonInterpreter ParallelCore CommonDataModel CommonCore sys)
    find_library(FIZEAU_VTK_${module} vtk${module}-pv${version} REQUIRED)
    mark_as_advanced(FIZEAU_VTK_${module})
    list(APPEND paraview_libraries ${FIZEAU_VTK_${module}})
  endforeach()
  # Debian's ParaView leaves it to the program to bring the Python interpreter.
  file(REAL_PATH /usr/bin/python3 python)
  get_filename_component(python ${python} NAME)
  find_library(FIZEAU_LIBPYTHON lib${python}.so.1.0 REQUIRED)
  list(APPEND paraview_libraries -Wl,--push-state,--no-as-needed ${FIZEAU_LIBPYTHON} -Wl,--pop-state)
endif()

add_library(fizeau_paraview INTERFACE)
target_include_directories(fizeau_paraview SYSTEM INTERFACE ${paraview_headers})
target_link_libraries(fizeau_paraview INTERFACE ${paraview_libraries} MPI::MPI_CXX)
find_package(X11 QUIET)
if(X11_FOUND)
  target_link_libraries(fizeau_paraview INTERFACE X11::X11)
endif()
