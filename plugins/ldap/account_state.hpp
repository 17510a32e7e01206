// What a user's entry says of the account, with no password: whether it is disabled, expired or
// locked for good. A lock that ends by itself and an expired password do not count, since anyone
// can bring about the first, and the user can cure the second.
#pragma once

#include "plugins/ldap/search.hpp"
#include "plugins/ldap/settings.hpp"

namespace logond::ldap {

// What the functions below need from a user's entry.
std::vector<std::string> state_attributes(const Settings& settings);

// Throws Failure if Active Directory hides the account's state, as it then hides memberOf too.
void require_readable_state(const Settings& settings, const Entry& user);

// The refusal for a disabled or expired account.
std::optional<sdk::Answer> closed_account(const Entry& user, sdk::Time now);

// Whether there is a lock on record, which may have ended.
bool was_locked(const Entry& user);

enum class Lock { none_or_passing, for_good, policy_unreadable };

// `search` must ask the server that holds the user.
Lock read_lock(const Searcher& search, const Settings& settings, const Entry& user);

}  // namespace logond::ldap
