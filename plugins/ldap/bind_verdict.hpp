// What the result of a user's bind says about the user.
#pragma once

#include <optional>

#include "plugins/ldap/connection.hpp"

namespace logond::ldap {

// Nothing if the user may sign in. Throws ServerFailure if the result is no judgement of the user.
std::optional<sdk::Answer> refusal_of(const PasswordResult& result, const std::string& dn);

}  // namespace logond::ldap
