// The life of sessions: whether one is live, how many an account may have, and how they end.
// LogonManager alone opens them.
#pragma once

#include <functional>
#include <set>

#include "core/config/settings.hpp"
#include "core/logon/audit.hpp"
#include "core/logon/recent_uses.hpp"

namespace logond::logon {

using store::AccountSession;

// Why a session ended. These are stored, and appear in the audit log.
namespace ending {
constexpr std::string_view signed_out = "signed_out";
constexpr std::string_view timed_out = "timed_out";
constexpr std::string_view replaced = "replaced";  // By a new sign-in from the same browser.
constexpr std::string_view session_limit = "session_limit";
constexpr std::string_view administrator = "administrator";
constexpr std::string_view account_disabled = "account_disabled";
constexpr std::string_view password_changed = "password_changed";
constexpr std::string_view provider = "provider";
constexpr std::string_view provider_removed = "provider_removed";
}  // namespace ending

// Sessions that one transaction has ended, with end_reason set. Announce them once it has
// committed.
using Endings = std::vector<AccountSession>;

class Sessions {
 public:
  Sessions(const config::Settings& settings, store::Store store, const Audit& audit,
           const Clock& clock);

  // The token's session, which is live if its end_reason is empty. Counts as a use of it.
  // Only reads, so it may be called where nothing may block.
  Result<std::optional<AccountSession>> check(std::string_view token);

  // Live sessions, oldest first: all, or one account's.
  Result<std::vector<AccountSession>> list(const std::optional<store::Account>& account) const;

  // Ends those of the chosen sessions that are live, and says how many that was.
  using Choose = std::function<std::vector<AccountSession>(const store::Tables&)>;
  Result<std::size_t> end(const Choose& choose, std::string_view reason, const Caller& caller);
  Result<std::size_t> end_one(std::string_view id, std::string_view reason, const Caller& caller);

  // The same, as part of a larger transaction.
  Endings end_in(store::Tables& tables, std::vector<AccountSession> chosen,
                 std::string_view reason) const;
  void announce(const Endings& endings, const Caller& caller) const;

  struct Opening {
    std::string_view provider;
    std::string_view token;
    std::string_view replaces;  // The id of the browser's earlier session, if it has one.
    Time latest_end{};          // The provider's own limit, if it has one.
    const store::SessionKeys& keys;
    const Caller& caller;
  };
  // Applies the session limit. Gives nothing, and ends nothing, if the limit refuses the session.
  std::optional<AccountSession> open_in(store::Tables& tables, const store::Account& account,
                                        const Opening& opening, Endings& endings) const;

  // Call it every second or so, before stopping, and before counting an account's sessions.
  Status write_recent_uses() { return recent_uses_.write_to(store_); }

  bool would_refuse(const store::Tables& tables, const store::Account& account) const;
  bool is_limited() const { return settings_.max_per_user.has_value(); }

 private:
  // Empty if it is live.
  std::string_view why_ended(const AccountSession& candidate, Time now) const;
  std::vector<AccountSession> only_live(std::vector<AccountSession> open) const;
  void note_use(const std::string& token_hash, const store::Session& session, Time now);
  std::optional<Endings> make_room(store::Tables& tables, const store::Account& account,
                                   std::string_view replaces) const;

  config::SessionSettings settings_;
  std::set<std::string> providers_;
  store::Store store_;
  const Audit& audit_;
  const Clock& clock_;
  RecentUses recent_uses_;
};

}  // namespace logond::logon
