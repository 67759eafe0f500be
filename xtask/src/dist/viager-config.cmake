# Link one of these targets. Each has the C calls and the C++ classes.
#   viager::viager  the shared library
#   viager::static  the static library. On Windows it needs the kind of compiler that built it.
#   viager::cxx     C++17, with the DLL on Windows and the static library elsewhere

if(TARGET viager::viager)
  return()
endif()

get_filename_component(_viager_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)

add_library(viager::viager SHARED IMPORTED)
set_target_properties(viager::viager PROPERTIES
  IMPORTED_LOCATION "${_viager_prefix}/@SHARED@"
  IMPORTED_IMPLIB "${_viager_prefix}/lib/viager.lib"
  IMPORTED_SONAME "@SONAME@")

add_library(viager::static STATIC IMPORTED)
set_target_properties(viager::static PROPERTIES
  IMPORTED_LOCATION "${_viager_prefix}/@STATIC@"
  INTERFACE_LINK_LIBRARIES "@LIBRARIES@")

set_target_properties(viager::viager viager::static PROPERTIES
  INTERFACE_INCLUDE_DIRECTORIES "${_viager_prefix}/include")

add_library(viager::cxx INTERFACE IMPORTED)
set_target_properties(viager::cxx PROPERTIES
  INTERFACE_COMPILE_FEATURES cxx_std_17
  INTERFACE_LINK_LIBRARIES "$<IF:$<PLATFORM_ID:Windows>,viager::viager,viager::static>")

unset(_viager_prefix)
