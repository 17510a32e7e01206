// Argon2id. Each hash takes a core and 19 MiB, so the process runs no more of them at once than it
// has cores, however many providers use this plugin.
#pragma once

#include <string>
#include <string_view>

#include <logond/values.hpp>

namespace logond::internal {

// Call it before the others. Without it libsodium runs a slower implementation.
void prepare_hashing();

// Both throw if their turn does not come within `patience`, or memory runs out.
std::string hash_password(std::string_view password, sdk::Duration patience);
bool password_matches(std::string_view password, const std::string& hash, sdk::Duration patience);

}  // namespace logond::internal
