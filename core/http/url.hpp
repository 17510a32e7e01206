// Takes apart an absolute http or https URL, so that its origin can be compared with others.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace logond::http {

// Redirect to origin + path + rest, and never to the path alone, which may start with "//".
struct Url {
  std::string origin;  // Lower-case scheme://host, and :port unless it is the default.
  std::string path;    // Starts with "/". Dot segments are not resolved.
  std::string rest;    // ?query#fragment as given, or empty.
};

// Refuses userinfo, control characters, spaces, a backslash before the query, and any host that a
// browser might read differently (not ASCII, escaped, or an IPv4 address in an unusual notation).
// After the host, only quotes, angle brackets and bytes beyond ASCII are percent-encoded.
std::optional<Url> parse_url(std::string_view text);

}  // namespace logond::http
