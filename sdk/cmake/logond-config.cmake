# find_package(logond) gives:
#   logond_add_plugin(NAME SOURCE...)  builds NAME.so
#   logond::sdk                        the headers, for a plugin's unit tests
#   logond::logond                     the program, for `logond plugins test`
#   logond_PLUGIN_DIR                  where it finds plugins with no plugin_dirs

# An older CMake cannot ask for C++20 in a project that has only C.
if(CMAKE_VERSION VERSION_LESS 3.22)
  set(logond_FOUND FALSE)
  set(logond_NOT_FOUND_MESSAGE "logond needs CMake 3.22 or later")
  return()
endif()

get_filename_component(logond_PREFIX "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
set(logond_PLUGIN_DIR "${logond_PREFIX}/lib/logond")

if(NOT TARGET logond::sdk)
  add_library(logond::sdk INTERFACE IMPORTED)
  set_target_properties(logond::sdk PROPERTIES
    INTERFACE_INCLUDE_DIRECTORIES "${logond_PREFIX}/include"
    INTERFACE_COMPILE_FEATURES cxx_std_20)

  add_executable(logond::logond IMPORTED)
  set_target_properties(logond::logond PROPERTIES IMPORTED_LOCATION "${logond_PREFIX}/bin/logond")
endif()

include("${CMAKE_CURRENT_LIST_DIR}/logond-plugin.cmake")
