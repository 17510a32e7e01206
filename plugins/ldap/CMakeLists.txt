pkg_check_modules(libldap REQUIRED IMPORTED_TARGET ldap lber)

# All but the entry point, so that tests can link it.
add_library(logond_ldap STATIC
  bind_verdict.cpp connection.cpp directory.cpp entry.cpp filter.cpp groups.cpp health.cpp
  resolver.cpp server.cpp settings.cpp socket.cpp subject.cpp tls.cpp transport.cpp users.cpp)
target_include_directories(logond_ldap PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(logond_ldap
  PUBLIC logond::sdk logond_support PkgConfig::libldap OpenSSL::SSL Threads::Threads)

logond_add_bundled_plugin(ldap SOURCES plugin.cpp LIBRARIES logond_ldap)
