// Looks for the usual mistakes, and says what to do about each. It asks a KDC only if passwords or
// delegation do.
#pragma once

#include <logond/call.hpp>

#include "plugins/kerberos-spnego/kdc_guard.hpp"
#include "plugins/kerberos-spnego/settings.hpp"

namespace logond::kerberos {

sdk::Answer check_health(const sdk::Call& call, const Settings& settings, KdcGuard& guard);

}  // namespace logond::kerberos
