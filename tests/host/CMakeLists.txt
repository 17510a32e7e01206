logond_add_tests(host
  SOURCES provider_test.cpp services_test.cpp wrapper_test.cpp
  LIBRARIES logond_host)
