find_package(spdlog REQUIRED)

logond_add_layer(base
  SOURCES clock.cpp crypto.cpp files.cpp log.cpp secret.cpp thread_pool.cpp
  PUBLIC logond_support fmt::fmt Threads::Threads
  PRIVATE PkgConfig::sodium spdlog::spdlog)
