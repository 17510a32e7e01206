// What PAM's messages and results mean to logond.
#pragma once

#include <logond/values.hpp>

#include "plugins/pam/protocol.hpp"

namespace logond::pam {

// `style` is a msg_style.
sdk::Prompt prompt_for(Stage stage, int style, std::string_view text);

// The verdict and reason for a stage that ended with another result than PAM_SUCCESS. A result
// that does not judge the user is "unavailable".
sdk::Answer failure_of(Stage stage, int result, const std::string& description);

}  // namespace logond::pam
