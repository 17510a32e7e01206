#include "plugins/ldap/password_change.hpp"

#include "plugins/ldap/bind_verdict.hpp"
#include "plugins/ldap/server.hpp"
#include "support/unicode.hpp"

namespace logond::ldap {
namespace {

using sdk::Answer;
using sdk::Verdict;

constexpr std::size_t longest_reason = 200;

// The global catalog is read-only, and a domain controller takes passwords only through TLS.
bool takes_windows_passwords(const Endpoint& endpoint) {
  return !endpoint.is_global_catalog() && endpoint.encryption != Encryption::none;
}

bool wants_new_password(const PasswordResult& bind, const Settings& settings) {
  if (settings.active_directory) {
    return bind.status.windows_error == WindowsError::password_expired ||
           bind.status.windows_error == WindowsError::password_must_change;
  }
  return bind.status.code == LDAP_SUCCESS &&
         (bind.policy_error == PP_changeAfterReset || bind.grace_logins_left);
}

// Windows gives only a code. Samba and OpenLDAP say which rule was broken.
std::string reason_in(const PasswordResult& result) {
  constexpr std::string_view samba_marker = "check_password_restrictions: ";
  const std::string& message = result.status.message;
  if (const auto at = message.find(samba_marker); at != std::string::npos) {
    return printable(message.substr(at + samba_marker.size(), longest_reason));
  }
  if (result.policy_error != PP_noError) {
    return ldap_passwordpolicy_err2txt(result.policy_error);
  }
  if (result.status.windows_error == WindowsError::none && !message.empty()) {
    return printable(message.substr(0, longest_reason));
  }
  return "it is too short, too simple or was used before, or the last change was too recent.";
}

bool breaks_a_rule(const Status& status) {
  return status.windows_error == WindowsError::password_restriction ||
         (status.windows_error == WindowsError::none && status.code == LDAP_CONSTRAINT_VIOLATION);
}

Answer refusal_of_change(const PasswordResult& result, const std::string& dn) {
  const std::string operation = "the change of the password of " + printable(dn);
  const Status& status = result.status;
  if (status.code == LDAP_BUSY || status.code == LDAP_UNAVAILABLE) {
    throw unexpected_result(operation, status);
  }
  const std::string detail = operation + " gave " + status.describe();
  if (status.windows_error == WindowsError::wrong_old_password) {
    return Answer::because(Verdict::wrong_password, "wrong_password", detail);
  }
  return {.verdict = Verdict::expired,
          .credential_verified = true,
          .code = "password_change_refused",
          .message = breaks_a_rule(status)
                         ? "The new password was refused: " + reason_in(result)
                         : "Your password cannot be changed here. Contact your administrator.",
          .detail = detail};
}

// Active Directory does not let such a user bind, so the service account carries the request.
PasswordResult send_change(Connection& connection, const Settings& settings, const Entry& user,
                           std::string_view from, std::string_view to) {
  if (!settings.active_directory) {
    return connection.change_own_password(from, to);
  }
  bind_service(connection, settings.directory);
  return connection.change_windows_password(user.dn, from, to);
}

}  // namespace

// Neither part can hold a NUL.
PendingChange PendingChange::from_state(std::string_view state) {
  const auto end = state.find('\0');
  if (end == std::string_view::npos || end + 1 == state.size()) {
    return {};
  }
  return {state.substr(0, end), state.substr(end + 1)};
}

std::string PendingChange::to_state() const {
  return std::string(subject) + '\0' + std::string(old_password);
}

bool can_change_after(const PasswordResult& bind, const Settings& settings) {
  if (!settings.change_password || !wants_new_password(bind, settings)) {
    return false;
  }
  const auto& endpoints = settings.directory.endpoints;
  if (settings.active_directory) {
    return std::all_of(endpoints.begin(), endpoints.end(), takes_windows_passwords);
  }
  // The change needs a bind of its own.
  return bind.grace_logins_left != 0;
}

Answer ask_for_password(const PendingChange& change, sdk::Prompt note) {
  return {.verdict = Verdict::prompt,
          .credential_verified = true,
          .state = change.to_state(),
          .prompts = {std::move(note),
                      {LOGOND_PROMPT_HIDDEN, "New password", "new-password"},
                      {LOGOND_PROMPT_HIDDEN, "Repeat it", "new-password"}}};
}

std::optional<std::string> complaint_about(const std::vector<std::string_view>& replies,
                                           const PendingChange& change) {
  if (replies.size() != 2 || replies[0] != replies[1]) {
    return "The two passwords differ.";
  }
  // To RFC 3062, no new password means that the server is to make one up.
  if (replies[0].empty() || !is_utf8(replies[0])) {
    return "Enter a new password.";
  }
  if (replies[0] == change.old_password) {
    return "The new password must differ from the old one.";
  }
  return std::nullopt;
}

std::optional<Answer> change_and_bind(Connection& connection, const Settings& settings,
                                      const Entry& user, const PendingChange& change,
                                      std::string_view new_password) {
  // The account may have been disabled or given another password while the user was typing.
  const PasswordResult bind = connection.bind(user.dn, change.old_password);
  if (auto refusal = refusal_of(bind, user.dn); refusal && !wants_new_password(bind, settings)) {
    return refusal;
  }
  const PasswordResult result =
      send_change(connection, settings, user, change.old_password, new_password);
  if (result.status.code == LDAP_SUCCESS) {
    return refusal_of(connection.bind(user.dn, new_password), user.dn);
  }
  Answer refusal = refusal_of_change(result, user.dn);
  if (!breaks_a_rule(result.status) || !can_change_after(bind, settings)) {
    return refusal;
  }
  Answer question = ask_for_password(change, {LOGOND_PROMPT_ERROR, refusal.message});
  question.code = refusal.code;
  question.detail = refusal.detail;
  return question;
}

}  // namespace logond::ldap
