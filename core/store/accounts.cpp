#include "core/store/accounts.hpp"

#include "core/base/crypto.hpp"
#include "core/store/string_list.hpp"
#include "support/unicode.hpp"

namespace logond::store {
namespace {

std::string select(std::string_view condition) {
  return "SELECT " + Accounts::columns + " FROM accounts WHERE tenant = ?1 " +
         std::string(condition);
}

}  // namespace

const std::string Accounts::columns =
    "accounts.id, accounts.provider, subject, username, email, name, group_names, administrator, "
    "disabled, accounts.created_at, signed_in_at, password_set_at";

Account Accounts::read(Row& row) {
  return {.id = row.bytes(),
          .profile = {.provider = row.bytes(),
                      .subject = row.bytes(),
                      .username = row.bytes(),
                      .email = row.bytes(),
                      .name = row.bytes(),
                      .groups = unpack(row.bytes())},
          .administrator = row.flag(),
          .disabled = row.flag(),
          .created_at = row.time(),
          .signed_in_at = row.optional_time(),
          .password_set_at = row.optional_time()};
}

std::optional<Account> Accounts::find(std::string_view id) const {
  return sql_.one(select("AND id = ?2"), {tenant_, id}, read);
}

std::optional<Account> Accounts::find_subject(std::string_view provider,
                                              std::string_view subject) const {
  return sql_.one(select("AND provider = ?2 AND subject = ?3"), {tenant_, provider, subject}, read);
}

std::vector<Account> Accounts::named(std::string_view username) const {
  return sql_.all(select("AND folded_name = ?2 ORDER BY created_at"),
                  {tenant_, fold_name(username)}, read);
}

std::vector<Account> Accounts::all() const {
  return sql_.all(select("ORDER BY folded_name, created_at"), {tenant_}, read);
}

Account Accounts::save(const Profile& profile, Time now) {
  auto account = find_subject(profile.provider, profile.subject);
  if (!account) {
    return insert(profile, now);
  }
  if (account->profile != profile) {
    update(account->id, profile);
    account->profile = profile;
  }
  return *account;
}

Account Accounts::insert(const Profile& profile, Time now) {
  Account account{.id = random_uuid(), .profile = profile, .created_at = now};
  sql_.execute(
      "INSERT INTO accounts (tenant, id, provider, subject, username, folded_name, email, name, "
      "group_names, created_at) VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10)",
      {tenant_, account.id, profile.provider, profile.subject, profile.username,
       fold_name(profile.username), profile.email, profile.name, pack(profile.groups), now});
  return account;
}

void Accounts::update(std::string_view id, const Profile& profile) {
  sql_.execute(
      "UPDATE accounts SET username = ?3, folded_name = ?4, email = ?5, name = ?6, "
      "group_names = ?7 WHERE tenant = ?1 AND id = ?2",
      {tenant_, id, profile.username, fold_name(profile.username), profile.email, profile.name,
       pack(profile.groups)});
}

void Accounts::set_administrator(std::string_view id, bool administrator) {
  sql_.execute("UPDATE accounts SET administrator = ?3 WHERE tenant = ?1 AND id = ?2",
               {tenant_, id, administrator});
}

void Accounts::set_disabled(std::string_view id, bool disabled) {
  sql_.execute("UPDATE accounts SET disabled = ?3 WHERE tenant = ?1 AND id = ?2",
               {tenant_, id, disabled});
}

void Accounts::note_sign_in(std::string_view id, Time now) {
  sql_.execute("UPDATE accounts SET signed_in_at = ?3 WHERE tenant = ?1 AND id = ?2",
               {tenant_, id, now});
}

void Accounts::note_password_set(std::string_view id, Time now) {
  sql_.execute("UPDATE accounts SET password_set_at = ?3 WHERE tenant = ?1 AND id = ?2",
               {tenant_, id, now});
}

void Accounts::remove(std::string_view id) {
  sql_.execute("DELETE FROM accounts WHERE tenant = ?1 AND id = ?2", {tenant_, id});
}

}  // namespace logond::store
