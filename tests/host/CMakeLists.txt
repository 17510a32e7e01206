logond_add_tests(host
  SOURCES messages_test.cpp provider_test.cpp services_test.cpp wrapper_test.cpp
  LIBRARIES logond_host)
