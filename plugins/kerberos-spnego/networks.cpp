#include "plugins/kerberos-spnego/networks.hpp"

#include <arpa/inet.h>

#include <charconv>
#include <string>

namespace logond::kerberos {

std::optional<Network> Network::parse(std::string_view text) {
  const std::size_t slash = text.find('/');
  const std::string address(text.substr(0, slash));
  const bool is_ipv6 = address.find(':') != std::string::npos;
  Network network;
  const std::string mapped = is_ipv6 ? address : "::ffff:" + address;
  if (inet_pton(AF_INET6, mapped.c_str(), network.bytes_.data()) != 1 ||
      (!is_ipv6 && address.find('.') == std::string::npos)) {
    return std::nullopt;
  }
  const std::size_t width = is_ipv6 ? 128 : 32;
  std::size_t prefix = width;
  if (slash != std::string_view::npos) {
    const char* end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data() + slash + 1, end, prefix);
    if (error != std::errc() || stop != end || prefix > width) {
      return std::nullopt;
    }
  }
  network.prefix_ = 128 - width + prefix;
  return network;
}

bool Network::contains(std::string_view address) const {
  const auto other = parse(address.substr(0, address.find('%')));
  if (!other) {
    return false;
  }
  for (std::size_t bit = 0; bit < prefix_; ++bit) {
    if (((bytes_[bit / 8] ^ other->bytes_[bit / 8]) & (0x80 >> bit % 8)) != 0) {
      return false;
    }
  }
  return true;
}

}  // namespace logond::kerberos
