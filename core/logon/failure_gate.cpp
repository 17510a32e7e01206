#include "core/logon/failure_gate.hpp"

#include <fmt/core.h>

#include "core/base/crypto.hpp"

namespace logond::logon {

FailureGate::Pass::Pass(Pass&& other) noexcept
    : has_history(other.has_history),
      met_outage(other.met_outage),
      gate_(std::exchange(other.gate_, nullptr)),
      key_(std::move(other.key_)) {}

FailureGate::Pass::~Pass() {
  if (gate_ != nullptr) {
    gate_->leave(*this);
  }
}

FailureGate::FailureGate(std::string kind, config::FailureLimit limit, store::Store store,
                         const Clock& clock)
    : kind_(std::move(kind)), limit_(limit), store_(std::move(store)), clock_(clock) {}

std::string FailureGate::key_of(std::string_view value) const {
  return digest(fmt::format("{}/{}", kind_, value));
}

Result<FailureGate::Pass, Refusal> FailureGate::enter(const std::string& key, SteadyTime deadline) {
  std::unique_lock lock(mutex_);
  Lane& lane = lanes_[key];
  const auto failures = wait_for_turn(lock, lane, key, deadline);
  if (!failures) {
    drop_if_unused(key);
    return failures.error();
  }
  ++lane.running;
  lock.unlock();
  Pass pass(*this, key);
  pass.has_history = *failures > 0;
  return pass;
}

// The count is read under the lock, and a failure is written before its pass is given back, so no
// attempt is ever missing from both `failures` and `running`.
Result<std::size_t, Refusal> FailureGate::wait_for_turn(std::unique_lock<std::mutex>& lock,
                                                        Lane& lane, const std::string& key,
                                                        SteadyTime deadline) {
  const std::size_t outages_before = lane.outages;
  while (true) {
    auto failures = failures_of(key);
    // With nothing running there is nothing to wait for, even if the limit has been lowered.
    if (!failures || lane.running == 0 || *failures + lane.running < limit_.failures) {
      return failures;
    }
    if (waiting_ >= most_waiting || steady_now() >= deadline) {
      return Refusal{Told::unavailable, "busy",
                     fmt::format("too many attempts at once for this {}", kind_)};
    }
    ++waiting_;
    ++lane.waiting;
    lane.changed.wait_until(lock, deadline);
    --lane.waiting;
    --waiting_;
    if (lane.outages != outages_before) {
      return Refusal{Told::unavailable, "unavailable",
                     fmt::format("the attempt before it for this {} met an outage", kind_)};
    }
  }
}

Result<std::size_t, Refusal> FailureGate::failures_of(const std::string& key) const {
  const Time now = clock_.now();
  // In this order, because locking clears the count: the other way round could miss both.
  const auto state = store_.read([&](const store::Tables& tables) {
    const std::size_t count = tables.failures.count(key, now);
    return std::pair(count, tables.failures.locked_until(key, now));
  });
  if (!state) {
    return Refusal::from(state.error());
  }
  if (const auto until = state->second) {
    return Refusal{.told = Told::too_many_attempts,
                   .code = kind_ + "_locked_out",
                   .detail = fmt::format("too many failures for this {}; locked until {}", kind_,
                                         format_time(*until)),
                   .retry_after = *until - now};
  }
  return state->first;
}

void FailureGate::count_failure(store::Tables& tables, const Pass& pass,
                                std::string_view guessed_at) const {
  const Time now = clock_.now();
  tables.failures.add(pass.key(), guessed_at, now + limit_.window);
  if (tables.failures.count(pass.key(), now) >= limit_.failures) {
    tables.failures.lock(pass.key(), now + limit_.duration);
  }
}

void FailureGate::leave(const Pass& pass) {
  const std::lock_guard lock(mutex_);
  Lane& lane = lanes_[pass.key()];
  --lane.running;
  lane.outages += pass.met_outage ? 1 : 0;
  lane.changed.notify_all();
  drop_if_unused(pass.key());
}

void FailureGate::drop_if_unused(const std::string& key) {
  const Lane& lane = lanes_[key];
  if (lane.running == 0 && lane.waiting == 0) {
    lanes_.erase(key);
  }
}

}  // namespace logond::logon
