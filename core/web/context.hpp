// What every route works with. It outlives the router.
#pragma once

#include "core/http/router.hpp"
#include "core/logon/tenant.hpp"
#include "core/web/pages.hpp"

namespace logond::web {

struct Context {
  Context(const config::Settings& given_settings, logon::Tenant& given_tenant)
      : settings(given_settings),
        tenant(given_tenant),
        site(settings),
        browser(site, settings.sessions, tenant.sessions),
        pages(site, browser) {}
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;

  const config::Settings& settings;
  logon::Tenant& tenant;
  Site site;
  Browser browser;
  Pages pages;
};

// Adds plain functions to a router, as handlers that are given the context.
class Routes {
 public:
  using Handler = http::Response (*)(const Context&, const http::Request&);

  Routes(http::Router& router, const Context& context) : router_(router), context_(context) {}

  void quick(const char* method, const char* path, Handler handler) {
    add(method, path, http::Work::quick, handler);
  }
  void blocking(const char* method, const char* path, Handler handler) {
    add(method, path, http::Work::blocking, handler);
  }

 private:
  void add(const char* method, const char* path, http::Work work, Handler handler) {
    router_.add(method, path, work, [&context = context_, handler](const http::Request& request) {
      return handler(context, request);
    });
  }

  http::Router& router_;
  const Context& context_;
};

// Each is in the file of its name.
void add_health_routes(Routes& routes);
void add_home_routes(Routes& routes);
void add_login_routes(Routes& routes);
void add_logout_routes(Routes& routes);
void add_reset_routes(Routes& routes);
void add_static_routes(Routes& routes);

}  // namespace logond::web
