// The style sheet and the icon.
#include "core/web/context.hpp"

namespace logond::web {
namespace {

http::Response serve_asset(const Context& context, const http::Request& request) {
  const auto content = find_asset(std::string_view(request.path).substr(1));
  if (!content) {
    return context.pages.message(request, 404, "Page not found", "There is no such file.");
  }
  const char* type = request.path.ends_with(".css") ? "text/css; charset=utf-8" : "image/svg+xml";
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
