// What a sign-in leaves for delegation. The host keeps it encrypted until the session ends.
#pragma once

#include <string>
#include <string_view>

#include "plugins/kerberos-spnego/settings.hpp"

namespace logond::kerberos {

struct SessionSecret {
  std::string principal;
  std::string granting_ticket;  // The user's, serialised.
  std::string evidence;         // The user's ticket for logond, as it was sent, without its key.
  sdk::Time evidence_ends{};

  // Only what the allowed kinds of delegation need: nothing, if there are none.
  std::string encode(const DelegationSettings& allowed) const;

  static SessionSecret decode(std::string_view bytes);
};

}  // namespace logond::kerberos
