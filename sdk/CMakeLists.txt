# The C ABI and its C++ wrapper. Both are headers only: a plugin links nothing of logond's.
add_library(logond_sdk INTERFACE)
target_include_directories(logond_sdk INTERFACE include)
add_library(logond::sdk ALIAS logond_sdk)

include(cmake/logond-plugin.cmake)

# Code that both the core and the bundled plugins need, linked statically into each.
pkg_check_modules(utf8proc REQUIRED IMPORTED_TARGET libutf8proc)
add_library(logond_support STATIC support/encoding.cpp support/strings.cpp support/text_file.cpp
  support/unicode.cpp)
target_include_directories(logond_support PUBLIC .)
target_link_libraries(logond_support PRIVATE PkgConfig::utf8proc PkgConfig::sodium)

pkg_check_modules(cjose REQUIRED IMPORTED_TARGET cjose)
add_library(logond_jose STATIC support/jose.cpp support/public_key.cpp)
target_link_libraries(logond_jose
  PUBLIC logond_support Boost::json
  PRIVATE PkgConfig::cjose PkgConfig::sodium OpenSSL::Crypto)
