#include "core/logon/lockout.hpp"

#include <arpa/inet.h>

#include <array>

#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace logond::logon {
namespace {

// No provider is asked about a name this long, so there is no need to fold all of one.
constexpr std::size_t longest_folded = 4096;

// One IPv6 subscriber has at least a /64 to pick addresses from.
std::string network_of(const std::string& address) {
  std::array<char, sizeof(in6_addr)> bytes{};
  if (inet_pton(AF_INET6, address.c_str(), bytes.data()) != 1) {
    return address;
  }
  return "v6/" + std::string(bytes.data(), bytes.size() / 2);
}

}  // namespace

Lockout::Lockout(const config::LockoutSettings& settings, const store::Store& store,
                 const Clock& clock)
    : store_(store),
      clock_(clock),
      names_("name", settings.per_name, store, clock),
      addresses_("address", settings.per_address, store, clock) {}

ChainOutcome Lockout::guard(const std::string& username, const std::string& address,
                            SteadyTime deadline, const std::function<ChainOutcome()>& attempt) {
  auto name_pass = names_.enter(name_key(username), deadline);
  if (!name_pass) {
    return {.result = name_pass.error()};
  }
  const auto address_pass = addresses_.enter(address_key(address), deadline);
  if (!address_pass) {
    return {.result = address_pass.error()};
  }
  ChainOutcome outcome = attempt();
  // Those who wait with this name would meet the same outage, each after a timeout of their own.
  name_pass->met_outage =
      !outcome.result && outcome.result.error().told == Told::unavailable && !outcome.failed_guess;
  if (const auto counted = count(outcome, *name_pass, *address_pass); !counted) {
    // A guess that cannot be counted must not be answered.
    outcome.result = Refusal::from(counted.error());
  }
  return outcome;
}

Status Lockout::count(const ChainOutcome& outcome, const FailureGate::Pass& name,
                      const FailureGate::Pass& address) const {
  if (outcome.failed_guess) {
    return store_.write([&](store::Tables& tables) {
      names_.count_failure(tables, name, join(outcome.guessed_at, ","));
      addresses_.count_failure(tables, address, "");
    });
  }
  // Only guesses at this very account are forgiven. Otherwise someone who has the same name in
  // another provider could go on guessing for ever, by signing in as themselves now and then.
  if (outcome.result && name.has_history) {
    return store_.write([&](store::Tables& tables) {
      tables.failures.forgive(name.key(), outcome.result->provider);
    });
  }
  return Done{};
}

std::optional<Refusal> Lockout::objection_to(std::string_view username) const {
  const auto failures = names_.failures_of(name_key(username));
  return failures ? std::nullopt : std::optional(failures.error());
}

std::optional<Time> Lockout::locked_until(const store::Tables& tables,
                                          std::string_view username) const {
  return tables.failures.locked_until(name_key(username), clock_.now());
}

bool Lockout::unlock_name(store::Tables& tables, std::string_view username) const {
  return unlock(tables, name_key(username));
}

bool Lockout::unlock_address(store::Tables& tables, const std::string& address) const {
  return unlock(tables, address_key(address));
}

bool Lockout::unlock(store::Tables& tables, const std::string& key) const {
  const bool was_locked = tables.failures.locked_until(key, clock_.now()).has_value();
  tables.failures.clear(key);
  return was_locked;
}

std::string Lockout::name_key(std::string_view username) const {
  return names_.key_of(fold_name(trim(username).substr(0, longest_folded)));
}

std::string Lockout::address_key(const std::string& address) const {
  return addresses_.key_of(network_of(address));
}

}  // namespace logond::logon
