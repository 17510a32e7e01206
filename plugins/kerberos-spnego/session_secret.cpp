#include "plugins/kerberos-spnego/session_secret.hpp"

#include "plugins/kerberos-spnego/der.hpp"

namespace logond::kerberos {

std::string SessionSecret::encode(const DelegationSettings& allowed) const {
  if (!allowed.on()) {
    return {};
  }
  std::string bytes = der::wrap(der::field(0), principal);
  if (allowed.unconstrained) {
    bytes += der::wrap(der::field(1), granting_ticket);
  }
  if (allowed.constrained) {
    bytes += der::wrap(der::field(2), evidence);
    bytes += der::wrap(der::field(3), std::to_string(evidence_ends.time_since_epoch().count()));
  }
  return bytes;
}

SessionSecret SessionSecret::decode(std::string_view bytes) {
  der::Reader reader(bytes);
  const auto next = [&](int number) {
    return std::string(reader.take_field(number).rest());
  };
  SessionSecret secret{.principal = next(0), .granting_ticket = next(1), .evidence = next(2)};
  if (const std::string ends = next(3); !ends.empty()) {
    secret.evidence_ends = sdk::Time(sdk::Duration(std::stoll(ends)));
  }
  return secret;
}

}  // namespace logond::kerberos
