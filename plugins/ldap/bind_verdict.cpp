#include "plugins/ldap/bind_verdict.hpp"

#include "plugins/ldap/server.hpp"
#include "support/unicode.hpp"

namespace logond::ldap {
namespace {

using sdk::Answer;
using sdk::Verdict;

Answer locked(const std::string& user) {
  // Both kinds of server say "locked" whatever the password, so it proves nothing.
  return Answer::because(Verdict::locked, "account_locked", user + " is locked in the directory");
}

// For what a server reports only after the password has matched.
Answer verified(Verdict verdict, std::string code, std::string detail, std::string message = "") {
  return {.verdict = verdict,
          .credential_verified = true,
          .code = std::move(code),
          .message = std::move(message),
          .detail = std::move(detail)};
}

Answer password_expired(const std::string& user) {
  return verified(Verdict::expired, "password_expired", "the password of " + user + " has expired",
                  "Your password has expired. Change it, then sign in again.");
}

Answer password_must_change(const std::string& user) {
  return verified(Verdict::expired, "password_must_change",
                  "the password of " + user + " was reset and must be changed",
                  "Your password was reset. Change it, then sign in again.");
}

std::optional<Answer> windows_refusal(const Status& status, const std::string& user) {
  switch (status.windows_error) {
    case WindowsError::none:
    case WindowsError::logon_failure:
    case WindowsError::no_such_user:
      return std::nullopt;
    case WindowsError::account_locked:
      return locked(user);
    case WindowsError::password_expired:
      return password_expired(user);
    case WindowsError::password_must_change:
      return password_must_change(user);
    case WindowsError::account_disabled:
      return verified(Verdict::disabled, "account_disabled", user + " is disabled");
    case WindowsError::account_expired:
      return verified(Verdict::expired, "account_expired", user + " has expired",
                      "Your account has expired. Contact your administrator.");
    case WindowsError::logon_hours:
    case WindowsError::workstation:
      return verified(Verdict::refused, "logon_restricted",
                      "logonHours or userWorkstations keeps " + user + " out",
                      "Your account may not sign in at this time or from here.");
    default:
      return Answer::because(Verdict::refused, "bind_refused",
                             "the bind as " + user + " gave " + status.describe());
  }
}

std::optional<Answer> policy_refusal(const PasswordResult& result, const std::string& user) {
  const bool bound = result.status.code == LDAP_SUCCESS;
  if (result.policy_error == PP_accountLocked) {
    return locked(user);
  }
  // Expiry is reported only after the password has matched, although the result is then 49.
  if (result.policy_error == PP_passwordExpired || (bound && result.grace_logins_left)) {
    return password_expired(user);
  }
  if (result.policy_error == PP_changeAfterReset) {
    Answer answer = password_must_change(user);
    answer.credential_verified = bound;
    return answer;
  }
  if (result.policy_error != PP_noError) {
    return Answer::because(Verdict::refused, "bind_refused",
                           "the password policy refused " + user + ": " +
                               ldap_passwordpolicy_err2txt(result.policy_error));
  }
  return std::nullopt;
}

}  // namespace

std::optional<Answer> refusal_of(const PasswordResult& result, const std::string& dn) {
  const std::string user = printable(dn);
  if (auto refusal = policy_refusal(result, user)) {
    return refusal;
  }
  const std::string detail = "the bind as " + user + " gave " + result.status.describe();
  switch (result.status.code) {
    case LDAP_SUCCESS:
      return std::nullopt;
    case LDAP_INVALID_CREDENTIALS:
      return windows_refusal(result.status, user)
          .value_or(Answer::because(Verdict::wrong_password, "wrong_password", detail));
    // How servers without the policy control refuse an account that is locked or has no password.
    case LDAP_CONSTRAINT_VIOLATION:
    case LDAP_INAPPROPRIATE_AUTH:
    case LDAP_INSUFFICIENT_ACCESS:
    case LDAP_NO_SUCH_OBJECT:
    case LDAP_UNWILLING_TO_PERFORM:
      return Answer::because(Verdict::refused, "bind_refused", detail);
    default:
      throw unexpected_result("the bind as " + user, result.status);
  }
}

}  // namespace logond::ldap
