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
  bool guest = false;

  bool operator==(const Profile&) const = default;
};

constexpr std::string_view client_handle_prefix = "client:";

struct Account {
  std::string id;
  Profile profile;
  // A name that no other account has or ever had: the user name, or else NAME@PROVIDER. It never
  // begins with client_handle_prefix.
  std::string handle;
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
  // Neither gives guests. Names are compared folded, and several providers may have the same one.
  std::vector<Account> named(std::string_view username) const;
  std::vector<Account> all() const;
  std::size_t count_guests() const;

  // Makes the account, or brings its profile up to date.
  Account save(const Profile& profile, Time now);

  void set_administrator(std::string_view id, bool administrator);
  void set_disabled(std::string_view id, bool disabled);
  void note_sign_in(std::string_view id, Time now);
  void note_password_set(std::string_view id, Time now);

  // With its sessions, grants and reset link. Its handles are freed only if it never signed in.
  void remove(std::string_view id);

  // A guest's account is of no use once its one session is over.
  void remove_departed_guests(Time now);

 private:
  Account insert(const Profile& profile, Time now);
  void update(Account& account, const Profile& profile);
  std::string take_handle(const std::string& id, const Profile& profile);
};

}  // namespace logond::store
