// Sessions. A row outlasts its session for a while, so that its owner can be told why it ended.
// Whether a session has timed out is for the caller to judge: "open" means only "not marked ended".
#pragma once

#include "core/store/accounts.hpp"

namespace logond::store {

struct Session {
  std::string id;  // Names the session in logs and lists. It lets nobody in.
  std::string provider;
  std::string client_address;
  std::string user_agent;
  Time created_at{};
  Time seen_at{};
  Time ends_at{};     // However much it is used.
  Time expires_at{};  // Unless it is used again.
  std::string end_reason;
};

struct AccountSession {
  Session session;
  Account account;
};

using SessionKeys = std::vector<std::pair<std::string, std::string>>;

class Sessions : public Table {
 public:
  using Table::Table;

  std::optional<AccountSession> find(std::string_view id) const;
  std::optional<AccountSession> find_token(std::string_view token_hash) const;

  // Each gives open sessions, oldest first.
  std::vector<AccountSession> all() const;
  std::vector<AccountSession> of(const Account& account) const;
  std::vector<AccountSession> with_keys(std::string_view provider, const SessionKeys& keys) const;

  void insert(const AccountSession& added, std::string_view token_hash, const SessionKeys& keys);
  void note_use(std::string_view id, Time seen_at, Time expires_at);

  // False if it was not open.
  bool end(std::string_view id, std::string_view reason, Time now);
};

}  // namespace logond::store
