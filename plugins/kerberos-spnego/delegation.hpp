// Credentials with which a service acts as the user. Of the kinds that are allowed, it uses the
// first for which the session has a live ticket: unconstrained, constrained, then protocol
// transition, which needs none. What the KDC refuses one way is not tried another way.
#pragma once

#include <logond/call.hpp>

#include "plugins/kerberos-spnego/kdc_guard.hpp"
#include "plugins/kerberos-spnego/settings.hpp"

namespace logond::kerberos {

sdk::Answer delegate_for(const sdk::Call& call, const Settings& settings, KdcGuard& guard,
                         const sdk::DelegationRequest& request);

}  // namespace logond::kerberos
