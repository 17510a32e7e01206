// Finds the groups that a user is in: direct, primary, POSIX and nested.
#pragma once

#include "plugins/ldap/search.hpp"
#include "plugins/ldap/settings.hpp"

namespace logond::ldap {

// What find_groups needs from a user's entry.
std::vector<std::string> membership_attributes(const GroupSettings& settings);

// Their names, sorted and unique. A missing group may be one that denies access, so anything short
// of the whole list throws Failure.
std::vector<std::string> find_groups(const Searcher& search, const GroupSettings& settings,
                                     const Entry& user);

}  // namespace logond::ldap
