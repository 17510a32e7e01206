// Checks a password with the KDC, and the KDC with the keytab.
#pragma once

#include <logond/call.hpp>

#include "plugins/kerberos-spnego/kdc_guard.hpp"
#include "plugins/kerberos-spnego/settings.hpp"

namespace logond::kerberos {

sdk::Answer judge_password(const sdk::Call& call, const Settings& settings, KdcGuard& guard,
                           const sdk::PasswordRequest& request);

}  // namespace logond::kerberos
