cmake_minimum_required(VERSION 3.22)
project(two-step LANGUAGES CXX)

find_package(logond REQUIRED)

logond_add_plugin(two-step two_step.cpp)
