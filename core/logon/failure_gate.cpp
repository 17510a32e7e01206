#include "core/logon/failure_gate.hpp"

namespace logond::logon {

FailureGate::Pass::Pass(Pass&& other) noexcept
    : met_outage(other.met_outage),
      gate_(std::exchange(other.gate_, nullptr)),
      key_(std::move(other.key_)) {}

FailureGate::Pass::~Pass() {
  if (gate_ != nullptr) {
    gate_->leave(*this);
  }
}

Result<FailureGate::Pass, Refusal> FailureGate::enter(const std::string& key, SteadyTime deadline) {
  std::unique_lock lock(mutex_);
  Lane& lane = lanes_[key];
  if (const auto refusal = wait_for_turn(lock, lane, key, deadline)) {
    drop_if_unused(key);
    return *refusal;
  }
  ++lane.running;
  lock.unlock();
  return Pass(*this, key);
}

// The count is read under the lock, and a failure is written before its pass is given back, so no
// attempt is ever missing from both `failures` and `running`.
std::optional<Refusal> FailureGate::wait_for_turn(std::unique_lock<std::mutex>& lock, Lane& lane,
                                                  const std::string& key, SteadyTime deadline) {
  const std::size_t outages_before = lane.outages;
  while (lane.outages == outages_before) {
    const auto failures = counter_.failures_of(key);
    if (!failures) {
      return failures.error();
    }
    // With nothing running there is nothing to wait for, even if the limit has been lowered.
    if (lane.running == 0 || *failures + lane.running < counter_.limit()) {
      return std::nullopt;
    }
    if (waiting_ >= most_waiting || steady_now() >= deadline) {
      return Refusal{Told::unavailable, "busy", "too many attempts at once for this name"};
    }
    ++waiting_;
    ++lane.waiting;
    lane.changed.wait_until(lock, deadline);
    --lane.waiting;
    --waiting_;
  }
  return Refusal{Told::unavailable, "unavailable",
                 "the attempt before it with this name met an outage"};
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
