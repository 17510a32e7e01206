logond_add_bundled_plugin(guest SOURCES plugin.cpp)
