// Finds the groups that a user is in: direct, POSIX and nested.
#pragma once

#include "plugins/ldap/connection.hpp"
#include "plugins/ldap/settings.hpp"

namespace logond::ldap {

// What find_groups needs from a user's entry. RFC 2307 fixes these, whatever users sign in with.
inline constexpr const char* posix_name_attribute = "uid";
inline constexpr const char* posix_group_attribute = "gidNumber";

// Their names, sorted and unique. A missing group may be one that denies access, so anything short
// of the whole list throws Failure.
std::vector<std::string> find_groups(Connection& connection, const GroupSettings& settings,
                                     const Entry& user);

}  // namespace logond::ldap
