// A range of IPv4 or IPv6 addresses.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>

namespace logond::kerberos {

class Network {
 public:
  // From an address, or a CIDR range.
  static std::optional<Network> parse(std::string_view text);

  // False for what is not an address.
  bool contains(std::string_view address) const;

 private:
  // IPv4 is held in its IPv6-mapped form, in which a dual-stack listener reports it too.
  std::array<unsigned char, 16> bytes_{};
  std::size_t prefix_ = 0;
};

}  // namespace logond::kerberos
