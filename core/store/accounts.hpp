// Accounts: one for each subject of each provider. Equal names or addresses never make two one.
#pragma once

#include "core/store/table.hpp"

namespace logond::store {

// What a provider says of a user.
struct Profile {
  std::string provider;
  std::string subject;
  std::string username;
  std::string email;
  std::string name;
  std::vector<std::string> groups;

  bool operator==(const Profile&) const = default;
};

struct Account {
  std::string id;
  Profile profile;
  bool administrator = false;
  bool disabled = false;
  Time created_at{};
  std::optional<Time> signed_in_at;
  std::optional<Time> password_set_at;
};

class Accounts : public Table {
 public:
  using Table::Table;

  // For other tables' joins: the columns that read() takes, from "accounts".
  static const std::string columns;
  static Account read(Row& row);

  std::optional<Account> find(std::string_view id) const;
  std::optional<Account> find_subject(std::string_view provider, std::string_view subject) const;
  // Names are compared folded. Several providers may have the same one.
  std::vector<Account> named(std::string_view username) const;
  std::vector<Account> all() const;

  // Makes the account, or brings its profile up to date.
  Account save(const Profile& profile, Time now);

  void set_administrator(std::string_view id, bool administrator);
  void set_disabled(std::string_view id, bool disabled);
  void note_sign_in(std::string_view id, Time now);
  void note_password_set(std::string_view id, Time now);

  // With its sessions and its reset link.
  void remove(std::string_view id);

 private:
  Account insert(const Profile& profile, Time now);
  void update(std::string_view id, const Profile& profile);
};

}  // namespace logond::store
