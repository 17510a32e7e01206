find_package(CURL REQUIRED)

logond_add_layer(host
  SOURCES answer_rules.cpp catalog.cpp curl.cpp fetch.cpp host_table.cpp local_instance.cpp
          manifest.cpp plugin.cpp provider.cpp services.cpp
  PUBLIC logond_config logond_store logond::sdk
  PRIVATE Boost::json ${CMAKE_DL_LIBS})
# Only its headers: curl.hpp says why.
target_include_directories(logond_host SYSTEM PRIVATE ${CURL_INCLUDE_DIRS})
