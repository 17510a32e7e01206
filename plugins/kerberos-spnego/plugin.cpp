// The kerberos-spnego provider. Between calls it keeps no ticket and no key.
#include <logond/plugin.hpp>

#include "manifest_json.hpp"
#include "plugins/kerberos-spnego/delegation.hpp"
#include "plugins/kerberos-spnego/failure.hpp"
#include "plugins/kerberos-spnego/health.hpp"
#include "plugins/kerberos-spnego/negotiate.hpp"
#include "plugins/kerberos-spnego/passwords.hpp"

namespace logond::kerberos {
namespace {

using sdk::Answer;
using sdk::Call;

template <typename Operation>
Answer or_unavailable(Operation operation) {
  try {
    return operation();
  } catch (const Failure& failure) {
    return outage(failure);
  }
}

class Provider {
 public:
  Provider(const Call& /*call*/, const sdk::Setup& setup) : settings_(read_settings(setup)) {}

  Answer begin(const Call& call, const sdk::FlowRequest& request) {
    return or_unavailable([&] { return negotiate(call, settings_, request); });
  }

  Answer check_password(const Call& call, const sdk::PasswordRequest& request) {
    return or_unavailable([&] { return judge_password(call, settings_, guard_, request); });
  }

  Answer delegate(const Call& call, const sdk::DelegationRequest& request) {
    return or_unavailable([&] { return delegate_for(call, settings_, guard_, request); });
  }

  Answer health(const Call& call, const sdk::PlainRequest& /*request*/) {
    return check_health(call, settings_, guard_);
  }

 private:
  Settings settings_;
  KdcGuard guard_;
};

}  // namespace
}  // namespace logond::kerberos

LOGOND_PLUGIN(logond::kerberos::Provider, embedded::manifest_json)
