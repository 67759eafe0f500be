# Link one of these targets:
#   viager::viager  the C library, shared
#   viager::static  the C library, static
#   viager::cxx     the C++ classes and the C library, static

if(TARGET viager::viager)
  return()
endif()

get_filename_component(_viager_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)

add_library(viager::viager SHARED IMPORTED)
set_target_properties(viager::viager PROPERTIES
  IMPORTED_LOCATION "${_viager_prefix}/lib/libviager.so.@VERSION@"
  IMPORTED_SONAME "@SONAME@")

add_library(viager::static STATIC IMPORTED)
set_target_properties(viager::static PROPERTIES
  IMPORTED_LOCATION "${_viager_prefix}/lib/libviager.a")

add_library(viager::cxx STATIC IMPORTED)
set_target_properties(viager::cxx PROPERTIES
  IMPORTED_LOCATION "${_viager_prefix}/lib/libviager-cxx.a"
  IMPORTED_LINK_INTERFACE_LANGUAGES CXX
  INTERFACE_COMPILE_FEATURES cxx_std_17)

set_target_properties(viager::viager viager::static viager::cxx PROPERTIES
  INTERFACE_INCLUDE_DIRECTORIES "${_viager_prefix}/include")
set_target_properties(viager::static viager::cxx PROPERTIES
  INTERFACE_LINK_LIBRARIES "pthread;dl;m")

unset(_viager_prefix)
