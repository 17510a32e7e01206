logond_add_bundled_plugin(uaa-internal
  SOURCES hashing.cpp password_rules.cpp plugin.cpp users.cpp
  LIBRARIES PkgConfig::sodium Boost::json Threads::Threads)
