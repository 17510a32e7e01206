logond_add_layer(web
  SOURCES application.cpp browser.cpp health_routes.cpp home_routes.cpp login_routes.cpp
          logout_routes.cpp pages.cpp replies.cpp reset_routes.cpp site.cpp static_routes.cpp
          templates.cpp wording.cpp
  PUBLIC logond_logon logond_http
  PRIVATE Boost::json)

file(GLOB assets RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS templates/* static/*)
logond_embed_files(logond_web assets ${assets})
