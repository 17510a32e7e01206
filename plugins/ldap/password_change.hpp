// Lets a user replace a password that has expired or was reset: the questions, and the change.
// It is always the user's own change, for which the server checks the old password and its policy.
#pragma once

#include "plugins/ldap/connection.hpp"
#include "plugins/ldap/settings.hpp"

namespace logond::ldap {

// What the host keeps, encrypted, between a question and its replies.
struct PendingChange {
  std::string_view subject;
  std::string_view old_password;

  static PendingChange from_state(std::string_view state);
  std::string to_state() const;
};

// Whether this bind asks for a new password, and the server would take one in a later operation.
bool can_change_after(const PasswordResult& bind, const Settings& settings);

// `note` is shown above the two fields.
sdk::Answer ask_for_password(const PendingChange& change, sdk::Prompt note);

// What to tell the user if the replies are not worth sending.
std::optional<std::string> complaint_about(const std::vector<std::string_view>& replies,
                                           const PendingChange& change);

// Changes the password and binds with the new one, all on one connection, since another replica
// may not have heard of it yet. Nothing if that bind succeeded; else a refusal, or the question.
std::optional<sdk::Answer> change_and_bind(Connection& connection, const Settings& settings,
                                           const Entry& user, const PendingChange& change,
                                           std::string_view new_password);

}  // namespace logond::ldap
