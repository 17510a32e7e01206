// Limits failed guesses for each folded name, whether anyone has that name or not, and for each
// client address.
#pragma once

#include <functional>
#include <optional>

#include "core/logon/failure_gate.hpp"
#include "core/logon/password_chain.hpp"

namespace logond::logon {

class Lockout {
 public:
  Lockout(const config::LockoutSettings& settings, const store::Store& store, const Clock& clock);

  // Makes the attempt unless the name or the address is locked, and counts how it ends. It may
  // first wait, until the deadline, for other attempts with the same name or address.
  ChainOutcome guard(const std::string& username, const std::string& address, SteadyTime deadline,
                     const std::function<ChainOutcome()>& attempt);

  // What an attempt with this name would meet now.
  std::optional<Refusal> objection_to(std::string_view username) const;
  std::optional<Time> locked_until(const store::Tables& tables, std::string_view username) const;

  // Each forgets the failures too, and says whether there was a lock.
  bool unlock_name(store::Tables& tables, std::string_view username) const;
  bool unlock_address(store::Tables& tables, const std::string& address) const;

 private:
  std::string name_key(std::string_view username) const;
  std::string address_key(const std::string& address) const;
  bool unlock(store::Tables& tables, const std::string& key) const;
  Status count(const ChainOutcome& outcome, const FailureGate::Pass& name,
               const FailureGate::Pass& address) const;

  store::Store store_;
  const Clock& clock_;
  FailureGate names_;
  FailureGate addresses_;
};

}  // namespace logond::logon
