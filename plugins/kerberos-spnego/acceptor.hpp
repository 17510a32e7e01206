// Judges a client's token, and names the exact cause if it is refused. It asks no KDC.
#pragma once

#include <string_view>

#include <logond/call.hpp>

#include "plugins/kerberos-spnego/settings.hpp"

namespace logond::kerberos {

// ACCEPTED, with the header by which the client can authenticate us, or REFUSED.
sdk::Answer judge_token(const sdk::Call& call, const Settings& settings, std::string_view token);

}  // namespace logond::kerberos
