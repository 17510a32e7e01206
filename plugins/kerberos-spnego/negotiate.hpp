// HTTP Negotiate (RFC 4559), in one round: whom to challenge, and which header holds the token.
#pragma once

#include <logond/call.hpp>

#include "plugins/kerberos-spnego/settings.hpp"

namespace logond::kerberos {

sdk::Answer negotiate(const sdk::Call& call, const Settings& settings,
                      const sdk::FlowRequest& request);

}  // namespace logond::kerberos
