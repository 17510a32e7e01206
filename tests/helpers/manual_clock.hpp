// A clock that moves only when a test moves it.
#pragma once

#include <atomic>

#include "core/base/clock.hpp"

namespace logond {

class ManualClock final : public Clock {
 public:
  Time now() const override { return now_; }
  void advance(Duration step) { now_ = now_.load() + step; }

 private:
  std::atomic<Time> now_{Time(std::chrono::days(20000))};
};

}  // namespace logond
