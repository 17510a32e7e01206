#include "core/store/sessions.hpp"

#include <algorithm>

#include "core/base/crypto.hpp"

namespace logond::store {
namespace {

constexpr std::string_view columns =
    "sessions.id, sessions.provider, client_address, user_agent, sessions.created_at, seen_at, "
    "ends_at, expires_at, end_reason";

std::string select(std::string_view condition) {
  return "SELECT " + std::string(columns) + ", " + Accounts::columns +
         " FROM sessions JOIN accounts ON accounts.id = account_id WHERE sessions.tenant = ?1 " +
         std::string(condition);
}

std::string select_open(std::string_view condition) {
  return select(condition) + " AND end_reason IS NULL ORDER BY sessions.created_at";
}

Session read_session(Row& row) {
  return {.id = row.bytes(),
          .provider = row.bytes(),
          .client_address = row.bytes(),
          .user_agent = row.bytes(),
          .created_at = row.time(),
          .seen_at = row.time(),
          .ends_at = row.time(),
          .expires_at = row.time(),
          .end_reason = row.bytes()};
}

AccountSession read(Row& row) {
  return {read_session(row), Accounts::read(row)};
}

// Hashed, since a key may be a ticket that is worth something upstream.
std::string hash_of(std::string_view provider, const SessionKeys::value_type& key) {
  return digest(digest(provider) + digest(key.first) + key.second);
}

}  // namespace

std::optional<AccountSession> Sessions::find(std::string_view id) const {
  static const std::string query = select("AND sessions.id = ?2");
  return sql_.one(query, {tenant_, id}, read);
}

std::optional<AccountSession> Sessions::find_token(std::string_view token_hash) const {
  static const std::string query = select("AND token_hash = ?2");
  return sql_.one(query, {tenant_, Blob{token_hash}}, read);
}

std::vector<AccountSession> Sessions::all() const {
  return sql_.all(select_open(""), {tenant_}, read);
}

std::vector<AccountSession> Sessions::of(const Account& account) const {
  return sql_.all(select_open("AND account_id = ?2"), {tenant_, account.id}, read);
}

std::vector<AccountSession> Sessions::with_keys(std::string_view provider,
                                                const SessionKeys& keys) const {
  if (keys.empty()) {
    return {};
  }
  auto found = sql_.all(select_open("AND sessions.id IN (SELECT session_id FROM session_keys "
                                    "WHERE tenant = ?1 AND key_hash = ?2)"),
                        {tenant_, Blob{hash_of(provider, keys.front())}}, read);
  for (const auto& key : keys) {
    std::erase_if(found, [&](const AccountSession& candidate) {
      return !sql_.one("SELECT 1 FROM session_keys WHERE session_id = ?1 AND key_hash = ?2",
                       {candidate.session.id, Blob{hash_of(provider, key)}}, &Row::flag);
    });
  }
  return found;
}

void Sessions::insert(const AccountSession& added, std::string_view token_hash,
                      const SessionKeys& keys) {
  const Session& session = added.session;
  sql_.execute(
      "INSERT INTO sessions (tenant, id, token_hash, account_id, provider, client_address, "
      "user_agent, created_at, seen_at, ends_at, expires_at) "
      "VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11)",
      {tenant_, session.id, Blob{token_hash}, added.account.id, session.provider,
       session.client_address, session.user_agent, session.created_at, session.seen_at,
       session.ends_at, session.expires_at});
  for (const auto& key : keys) {
    sql_.execute(
        "INSERT INTO session_keys (tenant, session_id, key_hash) VALUES (?1, ?2, ?3) "
        "ON CONFLICT DO NOTHING",
        {tenant_, session.id, Blob{hash_of(session.provider, key)}});
  }
}

void Sessions::note_use(std::string_view id, Time seen_at, Time expires_at) {
  sql_.execute(
      "UPDATE sessions SET seen_at = ?3, expires_at = ?4 "
      "WHERE tenant = ?1 AND id = ?2 AND end_reason IS NULL AND seen_at < ?3",
      {tenant_, id, seen_at, expires_at});
}

bool Sessions::end(std::string_view id, std::string_view reason, Time now) {
  return sql_.execute(
             "UPDATE sessions SET end_reason = ?3, expires_at = ?4 "
             "WHERE tenant = ?1 AND id = ?2 AND end_reason IS NULL",
             {tenant_, id, reason, now}) > 0;
}

}  // namespace logond::store
