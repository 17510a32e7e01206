// Lets through no more attempts at once than could all fail without passing a limit. The others
// wait to see how those end, so parallel guesses get no more tries than serial ones, while parallel
// right passwords all get their turn.
#pragma once

#include <condition_variable>
#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "core/config/settings.hpp"
#include "core/logon/refusal.hpp"
#include "core/store/store.hpp"

namespace logond::logon {

class FailureGate {
 public:
  // Attempts that wait at one gate, over all keys. Each holds a thread.
  static constexpr std::size_t most_waiting = 256;

  // One attempt's place. Destroy it only after its failure, if any, has been written.
  class Pass {
   public:
    Pass(FailureGate& gate, std::string key) : gate_(&gate), key_(std::move(key)) {}
    Pass(Pass&& other) noexcept;
    ~Pass();

    const std::string& key() const { return key_; }

    // Whether there were failures when the attempt was let through.
    bool has_history = false;
    // Set it to send away the attempts that wait behind this one, as unavailable.
    bool met_outage = false;

   private:
    FailureGate* gate_;
    std::string key_;
  };

  // `kind` is "name" or "address", for the log.
  FailureGate(std::string kind, config::FailureLimit limit, store::Store store, const Clock& clock);

  // How the store knows a name or an address.
  std::string key_of(std::string_view value) const;

  // How many failures count against the key; a refusal if it is locked.
  Result<std::size_t, Refusal> failures_of(const std::string& key) const;

  Result<Pass, Refusal> enter(const std::string& key, SteadyTime deadline);

  // Counts a failure, and locks the key if that reaches the limit.
  void count_failure(store::Tables& tables, const Pass& pass, std::string_view guessed_at) const;

 private:
  struct Lane {
    std::size_t running = 0;
    std::size_t waiting = 0;
    std::size_t outages = 0;
    std::condition_variable changed;
  };

  Result<std::size_t, Refusal> wait_for_turn(std::unique_lock<std::mutex>& lock, Lane& lane,
                                             const std::string& key, SteadyTime deadline);
  void leave(const Pass& pass);
  void drop_if_unused(const std::string& key);

  std::string kind_;
  config::FailureLimit limit_;
  store::Store store_;
  const Clock& clock_;

  std::mutex mutex_;
  std::map<std::string, Lane> lanes_;
  std::size_t waiting_ = 0;
};

}  // namespace logond::logon
