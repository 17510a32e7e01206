logond_add_tests(config
  SOURCES applications_test.cpp loading.cpp plugin_config_test.cpp providers_test.cpp
          reference_test.cpp schema_test.cpp secrets_test.cpp sections_test.cpp text_file_test.cpp
          yaml_test.cpp
  LIBRARIES logond_config Boost::json)
target_compile_definitions(config_tests PRIVATE SOURCE_DIR="${PROJECT_SOURCE_DIR}")
