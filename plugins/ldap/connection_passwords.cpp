// The operations of a Connection that carry a password.
#include <array>

#include "plugins/ldap/connection.hpp"

namespace logond::ldap {
namespace {

berval lend(std::string_view bytes) {
  return {bytes.size(), const_cast<char*>(bytes.data())};
}

// The message goes to the log, and a server is free to quote the request in it.
void forget_if_quoted(Status& status, std::string_view password) {
  if (status.message.find(password) != std::string::npos) {
    status.message.clear();
  }
}

void free_element(BerElement* element) {
  ber_free(element, 1);
}

}  // namespace

PasswordResult Connection::bind(const std::string& dn, std::string_view password) {
  berval credential = lend(password);
  const auto send = [&](LDAPControl** controls, int* id) {
    return ldap_sasl_bind(handle_.get(), dn.c_str(), LDAP_SASL_SIMPLE, &credential, controls,
                          nullptr, id);
  };
  return exchange_passwords(LDAP_RES_BIND, {password}, send);
}

PasswordResult Connection::change_own_password(std::string_view from, std::string_view to) {
  const Owned<BerElement, free_element> element(ber_alloc_t(LBER_USE_DER));
  berval old_value = lend(from);
  berval new_value = lend(to);
  berval request{};
  const bool encoded = element &&
                       ber_printf(element.get(), "{tOtO}", LDAP_TAG_EXOP_MODIFY_PASSWD_OLD,
                                  &old_value, LDAP_TAG_EXOP_MODIFY_PASSWD_NEW, &new_value) >= 0 &&
                       ber_flatten2(element.get(), &request, 0) == 0;
  check(encoded ? LDAP_SUCCESS : LDAP_ENCODING_ERROR);
  const auto send = [&](LDAPControl** controls, int* id) {
    return ldap_extended_operation(handle_.get(), LDAP_EXOP_MODIFY_PASSWD, &request, controls,
                                   nullptr, id);
  };
  return exchange_passwords(LDAP_RES_EXTENDED, {from, to}, send);
}

// MS-ADTS section 3.1.1.3.1.5.1: deleting the old value and adding the new one is the user's own
// change, whoever is bound. Replacing the value would be an administrator's reset.
PasswordResult Connection::change_windows_password(const std::string& dn, std::string_view from,
                                                   std::string_view to) {
  std::string attribute = "unicodePwd";
  const std::string old_bytes = to_unicode_password(from);
  const std::string new_bytes = to_unicode_password(to);
  berval old_value = lend(old_bytes);
  berval new_value = lend(new_bytes);
  std::array<berval*, 2> old_values{&old_value, nullptr};
  std::array<berval*, 2> new_values{&new_value, nullptr};
  LDAPMod removal{
      LDAP_MOD_DELETE | LDAP_MOD_BVALUES, attribute.data(), {.modv_bvals = old_values.data()}};
  LDAPMod addition{
      LDAP_MOD_ADD | LDAP_MOD_BVALUES, attribute.data(), {.modv_bvals = new_values.data()}};
  std::array<LDAPMod*, 3> changes{&removal, &addition, nullptr};
  const auto send = [&](LDAPControl** controls, int* id) {
    return ldap_modify_ext(handle_.get(), dn.c_str(), changes.data(), controls, nullptr, id);
  };
  return exchange_passwords(LDAP_RES_MODIFY, {from, to}, send);
}

PasswordResult Connection::exchange_passwords(int reply_type,
                                              std::initializer_list<std::string_view> passwords,
                                              const std::function<int(LDAPControl**, int*)>& send) {
  LDAPControl* policy_request = nullptr;
  check(ldap_create_passwordpolicy_control(handle_.get(), &policy_request));
  const Control owner(policy_request);
  std::array<LDAPControl*, 2> controls{policy_request, nullptr};
  const Reply reply = exchange(reply_type, [&](int* id) { return send(controls.data(), id); });

  PasswordResult result{.status = reply.status};
  for (const std::string_view password : passwords) {
    forget_if_quoted(result.status, password);
  }
  LDAPControl* policy = reply.control(LDAP_CONTROL_PASSWORDPOLICYRESPONSE);
  // Some servers send the control without a value when they have nothing to say.
  if (policy != nullptr && policy->ldctl_value.bv_len > 0) {
    ber_int_t seconds_left = -1;
    ber_int_t grace_logins_left = -1;
    check(ldap_parse_passwordpolicy_control(handle_.get(), policy, &seconds_left,
                                            &grace_logins_left, &result.policy_error));
    if (grace_logins_left >= 0) {
      result.grace_logins_left = grace_logins_left;
    }
  }
  return result;
}

}  // namespace logond::ldap
