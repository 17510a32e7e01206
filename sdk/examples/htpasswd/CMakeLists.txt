cmake_minimum_required(VERSION 3.22)
project(htpasswd LANGUAGES C)

find_package(logond REQUIRED)

logond_add_plugin(htpasswd htpasswd.c)
target_link_libraries(htpasswd PRIVATE crypt)
