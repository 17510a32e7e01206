// Checks and normalises addresses and URLs. No name is ever resolved.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "core/config/scalars.hpp"

namespace logond::config {

struct Endpoint {
  std::string address;
  std::uint16_t port = 0;

  bool is_wildcard() const;
};

Checked<Endpoint> parse_listen(std::string_view text);

// An address, or a CIDR range.
Checked<std::string> parse_address_range(std::string_view text);

// In lower case up to the path, without a default port or a final slash.
Checked<std::string> parse_public_url(std::string_view text);
Checked<std::string> parse_origin(std::string_view text);

}  // namespace logond::config
