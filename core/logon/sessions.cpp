#include "core/logon/sessions.hpp"

#include <algorithm>

#include "core/base/crypto.hpp"
#include "support/unicode.hpp"

namespace logond::logon {
namespace {

constexpr std::size_t longest_user_agent = 256;

void append(Endings& all, const Endings& more) {
  all.insert(all.end(), more.begin(), more.end());
}

std::vector<AccountSession> with_id(const store::Tables& tables, std::string_view id) {
  auto found = tables.sessions.find(id);
  return found ? std::vector{std::move(*found)} : std::vector<AccountSession>{};
}

}  // namespace

Sessions::Sessions(const config::Settings& settings, store::Store store, const Audit& audit,
                   const Clock& clock)
    : settings_(settings.sessions), store_(std::move(store)), audit_(audit), clock_(clock) {
  for (const auto& provider : settings.providers) {
    providers_.insert(provider.name);
  }
}

Result<std::optional<AccountSession>> Sessions::check(std::string_view token) {
  const std::string token_hash = digest(token);
  const auto recent = recent_uses_.find(token_hash);
  auto found = store_.read(
      [&](const store::Tables& tables) { return tables.sessions.find_token(token_hash); });
  if (!found || !*found) {
    return found;
  }
  store::Session& session = (*found)->session;
  if (recent && recent->seen_at > session.seen_at) {
    session.seen_at = recent->seen_at;
    session.expires_at = recent->expires_at;
  }
  const Time now = clock_.now();
  session.end_reason = std::string(why_ended(**found, now));
  if (session.end_reason.empty()) {
    note_use(token_hash, session, now);
  }
  return found;
}

// Both the stored time and today's settings must allow it, so that shortening a timeout applies at
// once and lengthening one brings no session back.
std::string_view Sessions::why_ended(const AccountSession& candidate, Time now) const {
  const store::Session& session = candidate.session;
  if (!session.end_reason.empty()) {
    return session.end_reason;
  }
  if (now >= session.expires_at || now >= session.seen_at + settings_.idle_timeout ||
      now >= session.created_at + settings_.lifetime) {
    return ending::timed_out;
  }
  if (candidate.account.disabled) {
    return ending::account_disabled;
  }
  if (!providers_.contains(session.provider) ||
      !providers_.contains(candidate.account.profile.provider)) {
    return ending::provider_removed;
  }
  return {};
}

// Noting every use would cost a write for each request. The price of noting fewer is that a session
// may time out this much early.
void Sessions::note_use(const std::string& token_hash, const store::Session& session, Time now) {
  const Duration step = std::min<Duration>(settings_.idle_timeout / 60, std::chrono::minutes(1));
  if (now - session.seen_at >= step) {
    recent_uses_.note(token_hash,
                      {session.id, now, std::min(now + settings_.idle_timeout, session.ends_at)});
  }
}

Result<std::vector<AccountSession>> Sessions::list(
    const std::optional<store::Account>& account) const {
  return store_.read([&](const store::Tables& tables) {
    return only_live(account ? tables.sessions.of(*account) : tables.sessions.all());
  });
}

std::vector<AccountSession> Sessions::only_live(std::vector<AccountSession> open) const {
  const Time now = clock_.now();
  std::erase_if(open, [&](const auto& candidate) { return !why_ended(candidate, now).empty(); });
  return open;
}

Result<std::size_t> Sessions::end(const Choose& choose, std::string_view reason,
                                  const Caller& caller) {
  // Or a session that was used a moment ago might be taken for one that has timed out.
  if (const auto written = write_recent_uses(); !written) {
    return written.error();
  }
  const auto endings =
      store_.write([&](store::Tables& tables) { return end_in(tables, choose(tables), reason); });
  if (!endings) {
    return endings.error();
  }
  announce(*endings, caller);
  return endings->size();
}

Result<std::size_t> Sessions::end_one(std::string_view id, std::string_view reason,
                                      const Caller& caller) {
  return end([&](const store::Tables& tables) { return with_id(tables, id); }, reason, caller);
}

// One that seems dead already is marked too, or a use that is yet to be written could revive it.
Endings Sessions::end_in(store::Tables& tables, std::vector<AccountSession> chosen,
                         std::string_view reason) const {
  const Time now = clock_.now();
  Endings endings;
  for (AccountSession& candidate : chosen) {
    const std::string_view earlier_reason = why_ended(candidate, now);
    const bool was_live = earlier_reason.empty();
    tables.sessions.end(candidate.session.id, was_live ? reason : earlier_reason, now);
    if (was_live) {
      candidate.session.end_reason = reason;
      endings.push_back(std::move(candidate));
    }
  }
  return endings;
}

void Sessions::announce(const Endings& endings, const Caller& caller) const {
  for (const auto& [session, account] : endings) {
    audit_.write(caller, {.event = "sign_out",
                          .account = &account,
                          .session_id = session.id,
                          .reason = session.end_reason});
  }
}

bool Sessions::would_refuse(const store::Tables& tables, const store::Account& account) const {
  return is_limited() && settings_.when_exceeded == config::WhenExceeded::reject_new &&
         only_live(tables.sessions.of(account)).size() >= *settings_.max_per_user;
}

std::optional<Endings> Sessions::make_room(store::Tables& tables, const store::Account& account,
                                           std::string_view replaces) const {
  if (!settings_.max_per_user) {
    return Endings{};
  }
  const Time now = clock_.now();
  std::vector<AccountSession> live;
  for (AccountSession& open : tables.sessions.of(account)) {
    if (const auto reason = why_ended(open, now); !reason.empty()) {
      tables.sessions.end(open.session.id, reason, now);
    } else if (open.session.id != replaces) {
      live.push_back(std::move(open));
    }
  }
  if (live.size() < *settings_.max_per_user) {
    return Endings{};
  }
  if (settings_.when_exceeded == config::WhenExceeded::reject_new) {
    return std::nullopt;
  }
  live.resize(live.size() + 1 - *settings_.max_per_user);
  return end_in(tables, std::move(live), ending::session_limit);
}

std::optional<AccountSession> Sessions::open_in(store::Tables& tables,
                                                const store::Account& account,
                                                const Opening& opening, Endings& endings) const {
  const auto displaced = make_room(tables, account, opening.replaces);
  if (!displaced) {
    return std::nullopt;
  }
  append(endings, *displaced);
  if (!opening.replaces.empty()) {
    append(endings, end_in(tables, with_id(tables, opening.replaces), ending::replaced));
  }

  const Time now = clock_.now();
  Time ends_at = now + settings_.lifetime;
  if (opening.latest_end != Time{}) {
    ends_at = std::min(ends_at, opening.latest_end);
  }
  const Caller& caller = opening.caller;
  AccountSession opened{{.id = random_uuid(),
                         .provider = std::string(opening.provider),
                         .client_address = caller.address,
                         .user_agent = repair_utf8(caller.user_agent.substr(0, longest_user_agent)),
                         .created_at = now,
                         .seen_at = now,
                         .ends_at = ends_at,
                         .expires_at = std::min(now + settings_.idle_timeout, ends_at)},
                        account};
  tables.sessions.insert(opened, digest(opening.token), opening.keys);
  return opened;
}

}  // namespace logond::logon
