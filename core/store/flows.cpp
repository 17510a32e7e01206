#include "core/store/flows.hpp"

namespace logond::store {
namespace {

const std::string columns =
    "token_hash, browser_hash, id, provider, username, sealed_state, reply_count, round, "
    "started_at, expires_at";

Flow read(Row& row) {
  return {.token_hash = row.bytes(),
          .browser_hash = row.bytes(),
          .id = row.bytes(),
          .provider = row.bytes(),
          .username = row.bytes(),
          .sealed_state = row.bytes(),
          .reply_count = row.integer(),
          .round = row.integer(),
          .started_at = row.time(),
          .expires_at = row.time()};
}

}  // namespace

std::size_t Flows::count() const {
  return sql_.count("SELECT COUNT(*) FROM flows WHERE tenant = ?1", {tenant_});
}

bool Flows::has_expired(Time now) const {
  return sql_.exists("SELECT 1 FROM flows WHERE tenant = ?1 AND expires_at <= ?2 LIMIT 1",
                     {tenant_, now});
}

void Flows::insert(const Flow& flow) {
  sql_.execute("INSERT INTO flows (tenant, " + columns +
                   ") VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11)",
               {tenant_, Blob{flow.token_hash}, Blob{flow.browser_hash}, flow.id, flow.provider,
                flow.username, Blob{flow.sealed_state}, flow.reply_count, flow.round,
                flow.started_at, flow.expires_at});
}

std::optional<Flow> Flows::take(std::string_view token_hash, std::string_view browser_hash,
                                Time now) {
  return sql_.one(
      "DELETE FROM flows WHERE tenant = ?1 AND token_hash = ?2 AND browser_hash = ?3 AND "
      "expires_at > ?4 RETURNING " +
          columns,
      {tenant_, Blob{token_hash}, Blob{browser_hash}, now}, read);
}

std::vector<Flow> Flows::take_expired(Time now, std::size_t limit) {
  return sql_.all(
      "DELETE FROM flows WHERE token_hash IN (SELECT token_hash FROM flows WHERE tenant = ?1 AND "
      "expires_at <= ?2 LIMIT ?3) RETURNING " +
          columns,
      {tenant_, now, limit}, read);
}

}  // namespace logond::store
