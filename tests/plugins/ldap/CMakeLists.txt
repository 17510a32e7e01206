logond_add_tests(ldap
  SOURCES bind_verdict_test.cpp filter_test.cpp settings_test.cpp users_test.cpp windows_test.cpp
  LIBRARIES logond_ldap)
