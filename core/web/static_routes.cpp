// The files in static/.
#include "core/web/context.hpp"

namespace logond::web {
namespace {

const char* content_type_of(std::string_view path) {
  if (path.ends_with(".css")) {
    return "text/css; charset=utf-8";
  }
  return path.ends_with(".js") ? "text/javascript; charset=utf-8" : "image/svg+xml";
}

http::Response serve_asset(const Context& context, const http::Request& request) {
  const auto content = find_asset(std::string_view(request.path).substr(1));
  if (!content) {
    return context.pages.message(request, 404, "Page not found", "There is no such file.");
  }
  const char* type = content_type_of(request.path);
  // Pages name the style sheet by its content, so a new release does not meet an old copy.
  return {.headers = {{"Content-Type", type},
                      {"Cache-Control", "public, max-age=86400"},
                      {"X-Content-Type-Options", "nosniff"}},
          .body = std::string(*content)};
}

}  // namespace

void add_static_routes(Routes& routes) {
  routes.quick("GET", "/static/*", serve_asset);
}

}  // namespace logond::web
