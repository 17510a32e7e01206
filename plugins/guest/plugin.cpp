// guest: accepts whoever asks. What a guest may do, and where, is the host's business.
#include <logond/plugin.hpp>

#include "manifest_json.hpp"
#include "support/encoding.hpp"

namespace logond::guest {
namespace {

class GuestProvider {
 public:
  GuestProvider(const sdk::Call& /*call*/, const sdk::Setup& /*setup*/) {}

  // Each guest is someone new, so that what an application keeps for one never reaches the next.
  sdk::Answer begin(const sdk::Call& call, const sdk::FlowRequest& /*request*/) const {
    return sdk::Answer::accepted({.subject = uuid_from_random(call.random(16)),
                                  .username = "guest",
                                  .name = "Guest",
                                  .flags = LOGOND_IDENTITY_ANONYMOUS});
  }
};

}  // namespace
}  // namespace logond::guest

LOGOND_PLUGIN(logond::guest::GuestProvider, embedded::manifest_json)
