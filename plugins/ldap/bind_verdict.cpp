#include "plugins/ldap/bind_verdict.hpp"

#include "plugins/ldap/server.hpp"
#include "support/unicode.hpp"

namespace logond::ldap {
namespace {

using sdk::Answer;
using sdk::Verdict;

std::optional<Answer> policy_refusal(const BindResult& result, const std::string& user) {
  const bool bound = result.status.code == LDAP_SUCCESS;
  // OpenLDAP says "locked" whatever the password, so it proves nothing.
  if (result.policy_error == PP_accountLocked) {
    return Answer::because(Verdict::locked, "account_locked", user + " is locked in the directory");
  }
  // Expiry is reported only after the password has matched, although the result is then 49.
  if (result.policy_error == PP_passwordExpired || (bound && result.grace_login)) {
    return Answer{.verdict = Verdict::expired,
                  .credential_verified = true,
                  .code = "password_expired",
                  .message = "Your password has expired. Change it, then sign in again.",
                  .detail = "the password of " + user + " has expired"};
  }
  if (result.policy_error == PP_changeAfterReset) {
    return Answer{.verdict = Verdict::expired,
                  .credential_verified = bound,
                  .code = "password_must_change",
                  .message = "Your password was reset. Change it, then sign in again.",
                  .detail = "the password of " + user + " was reset and must be changed"};
  }
  if (result.policy_error != PP_noError) {
    return Answer::because(Verdict::refused, "bind_refused",
                           "the password policy refused " + user + ": " +
                               ldap_passwordpolicy_err2txt(result.policy_error));
  }
  return std::nullopt;
}

}  // namespace

std::optional<Answer> refusal_of(const BindResult& result, const std::string& dn) {
  const std::string user = printable(dn);
  if (auto refusal = policy_refusal(result, user)) {
    return refusal;
  }
  const std::string detail = "the bind as " + user + " gave " + result.status.describe();
  switch (result.status.code) {
    case LDAP_SUCCESS:
      return std::nullopt;
    case LDAP_INVALID_CREDENTIALS:
      return Answer::because(Verdict::wrong_password, "wrong_password", detail);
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
