// Finds users' entries and reads identities from them. Nothing that was typed gets into an
// identity or a detail: servers match names loosely, and people type passwords in the wrong field.
#pragma once

#include <variant>

#include "plugins/ldap/search.hpp"
#include "plugins/ldap/settings.hpp"

namespace logond::ldap {

// What was asked for, or the refusal to answer with.
template <typename Value>
using OrRefusal = std::variant<Value, sdk::Answer>;

// The users below users.base that match: none, one, or at least two to show that there are
// several. Computers are never among them. Both throw Failure.
std::vector<Entry> search_users(const Searcher& search, const Settings& settings,
                                const std::string& filter);
std::vector<Entry> search_all_users(const Searcher& search, const Settings& settings,
                                    const std::string& filter);

// Narrows a filter to those whom users.filter could find under some name.
std::string admitted(const UserSettings& settings, const std::string& filter);

OrRefusal<Entry> only_user(std::vector<Entry> entries, const UserSettings& settings);

// Finds the user with this subject, provided that users.filter admits them. Nothing if no user
// could have it.
std::optional<std::string> subject_filter(const UserSettings& settings, std::string_view subject);

// All but the groups.
OrRefusal<sdk::Identity> read_identity(const Entry& user, const UserSettings& settings);

}  // namespace logond::ldap
