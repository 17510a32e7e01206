#include "core/oauth/guess_limiter.hpp"

#include "core/logon/lockout.hpp"

namespace logond::oauth {
namespace {

constexpr std::size_t most_tallies = 10000;

std::string key_of(const std::string& address, std::string_view target) {
  return logon::network_of(address).append(" ").append(target);
}

}  // namespace

std::optional<Failure> GuessLimiter::objection(const std::string& address,
                                               std::string_view target) const {
  const Time now = clock_.now();
  const std::lock_guard lock(mutex_);
  const auto found = tallies_.empty() ? tallies_.end() : tallies_.find(key_of(address, target));
  if (found == tallies_.end() || found->second.failures < limit_.failures ||
      found->second.until <= now) {
    return std::nullopt;
  }
  return Failure{.error = "too_many_requests",
                 .description = "Too many failed attempts from this address. Try again later.",
                 .retry_after = found->second.until - now};
}

void GuessLimiter::count_failure(const std::string& address, std::string_view target) {
  const Time now = clock_.now();
  const std::lock_guard lock(mutex_);
  // Whoever has this many addresses gains nothing from one of them being forgotten.
  if (tallies_.size() >= most_tallies) {
    tallies_.erase(tallies_.begin());
  }
  Tally& tally = tallies_[key_of(address, target)];
  if (tally.until <= now) {
    tally = {.until = now + limit_.window};
  }
  if (++tally.failures == limit_.failures) {
    tally.until = now + limit_.duration;
  }
}

}  // namespace logond::oauth
