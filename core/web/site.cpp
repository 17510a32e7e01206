#include "core/web/site.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/http/url.hpp"

namespace logond::web {
namespace {

constexpr std::size_t longest_return_to = 8192;

}  // namespace

std::string public_url_of(const config::ServerSettings& server) {
  if (server.public_url) {
    return *server.public_url;
  }
  const bool is_ipv6 = server.listen_address.find(':') != std::string::npos;
  const std::string host = is_ipv6 ? "[" + server.listen_address + "]" : server.listen_address;
  const auto url = http::parse_url(
      fmt::format("{}://{}:{}", server.tls ? "https" : "http", host, server.listen_port));
  return url ? url->origin : fmt::format("{}://{}", server.tls ? "https" : "http", host);
}

Site::Site(const config::Settings& settings)
    : public_url_(public_url_of(settings.server)),
      origin_(public_url_.substr(0, public_url_.find('/', public_url_.find("//") + 2))),
      base_path_(public_url_.substr(origin_.size())),
      redirect_origin_(settings.server.public_url ? origin_ : ""),
      return_origins_(settings.login.return_origins) {
  return_origins_.push_back(origin_);
}

std::string Site::location(std::string_view route) const {
  return fmt::format("{}{}{}", redirect_origin_, base_path_, route);
}

std::optional<std::string> Site::return_location(std::string_view return_to) const {
  // To a browser, "//host" is another site.
  const bool is_relative = return_to.starts_with('/') && !return_to.starts_with("//");
  if (return_to.size() > longest_return_to) {
    return std::nullopt;
  }
  const auto url = http::parse_url((is_relative ? origin_ : "") + std::string(return_to));
  if (!url || std::count(return_origins_.begin(), return_origins_.end(), url->origin) == 0) {
    return std::nullopt;
  }
  return (is_relative ? redirect_origin_ : url->origin) + url->path + url->rest;
}

}  // namespace logond::web
