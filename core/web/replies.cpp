#include "core/web/replies.hpp"

#include <boost/json/serialize.hpp>

namespace logond::web {

http::Response reply(unsigned status, std::string content_type, std::string body) {
  return {.status = status,
          .headers = {{"Content-Type", std::move(content_type)},
                      {"Cache-Control", "no-store"},
                      {"X-Content-Type-Options", "nosniff"}},
          .body = std::move(body)};
}

http::Response redirect(std::string location) {
  return {.status = 303,
          .headers = {{"Location", std::move(location)}, {"Cache-Control", "no-store"}}};
}

http::Response json_error(const http::Request& request, unsigned status, std::string_view code,
                          std::string_view description) {
  const boost::json::object body{
      {"error", code}, {"error_description", description}, {"request_id", request.id}};
  return reply(status, "application/json", boost::json::serialize(body));
}

}  // namespace logond::web
