# One folder below the build's root, like the program, so that it finds ../lib/logond.
add_executable(isolation-bench isolation.cpp)
target_link_libraries(isolation-bench PRIVATE logond_host)
add_dependencies(isolation-bench logond-worker guest)
set_target_properties(isolation-bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)
