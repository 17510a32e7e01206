logond_add_tests(http
  SOURCES
    certificates.cpp client.cpp server_fixture.cpp
    cookie_test.cpp form_test.cpp incoming_request_test.cpp limited_log_test.cpp limits_test.cpp
    listen_test.cpp protocol_test.cpp proxies_test.cpp routing_test.cpp stop_test.cpp tls_test.cpp
    url_test.cpp
  LIBRARIES logond_http OpenSSL::SSL)
