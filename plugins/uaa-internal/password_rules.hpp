// What a new password must be. Length is the only measure of strength: rules about digits and
// symbols lead to passwords that are easier to guess (NIST SP 800-63B).
#pragma once

#include <optional>
#include <string_view>

#include <logond/values.hpp>

namespace logond::internal {

// The refusal, with a message for the user, if the password breaks a rule.
std::optional<sdk::Answer> break_of_rules(std::string_view password, std::size_t shortest);

}  // namespace logond::internal
