// One PAM transaction, from pam_start to pam_end, for the plugin at the other end of a channel.
#pragma once

#include "plugins/pam/channel.hpp"

namespace logond::pam {

// `confdir` may be null. False if the result could not be delivered.
bool run_transaction(const Channel& plugin, const char* service, const char* confdir);

}  // namespace logond::pam
