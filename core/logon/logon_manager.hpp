// Signs people in. However they proved who they are, it ends in complete(), which alone resolves
// the account, applies policy and the session limit, and writes the audit record.
#pragma once

#include "core/logon/lockout.hpp"
#include "core/logon/sessions.hpp"

namespace logond::logon {

struct SignedIn {
  Secret token;           // For the browser's cookie. Only its hash is stored.
  AccountSession opened;  // Only the account and session.provider, if no session was wanted.
};

struct Attempt {
  Caller caller;
  std::string username;   // As typed, if one was.
  std::string replaces;   // The id of the session that this browser has already, if any.
  std::string client_id;  // The application that it is for, if any.
  ProviderChoice providers;
  bool wants_session = true;

  // A further condition. It is tested before the session limit ends anybody's session.
  std::function<std::optional<Refusal>(const store::Account&)> objection;
};

class LogonManager {
 public:
  LogonManager(std::size_t most_guests, store::Store store, const PasswordChain& chain,
               Lockout& lockout, Sessions& sessions, const Audit& audit, const Clock& clock);

  // Blocks for the chain, and before that behind other attempts with the same name.
  Result<SignedIn, Refusal> sign_in(const Attempt& attempt, const Secret& password);

  // Through a provider that needs no password.
  Result<SignedIn, Refusal> sign_in_with(const std::string& provider, const Attempt& attempt);

  // Writes the audit record of an attempt that was turned away before it got here.
  void note_refusal(const Attempt& attempt, const Refusal& refusal) const;

  // What would refuse a sign-in that had this outcome now, if anything. Changes nothing.
  std::optional<Refusal> foresee(const std::string& username, const ChainOutcome& outcome) const;

 private:
  // What one transaction made of an acceptance.
  struct Admission {
    Result<SignedIn, Refusal> result = Refusal{};
    std::optional<store::Account> account;
    Endings endings;
  };

  Result<SignedIn, Refusal> complete(const Attempt& attempt, Time started_at,
                                     const ChainOutcome& outcome);
  Admission admit(const Attempt& attempt, Time started_at, const Acceptance& acceptance);
  Admission admit_in(store::Tables& tables, const Attempt& attempt, Time started_at,
                     const Acceptance& acceptance) const;
  bool has_room_for_guest(store::Tables& tables) const;
  Result<SignedIn, Refusal> open_session(store::Tables& tables, const Attempt& attempt,
                                         const Acceptance& acceptance, Admission& admission) const;
  void record(const Attempt& attempt, const Admission& admission,
              const std::vector<ProviderVerdict>& verdicts) const;

  std::size_t most_guests_;
  store::Store store_;
  const PasswordChain& chain_;
  Lockout& lockout_;
  Sessions& sessions_;
  const Audit& audit_;
  const Clock& clock_;
};

}  // namespace logond::logon
