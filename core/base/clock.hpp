// Time of day, as a parameter, so that tests can move it. Deadlines use the steady clock instead,
// since they must not jump when the time of day is corrected.
#pragma once

#include <chrono>
#include <string>

namespace logond {

using Duration = std::chrono::milliseconds;
using Time = std::chrono::time_point<std::chrono::system_clock, Duration>;
using SteadyTime = std::chrono::steady_clock::time_point;

class Clock {
 public:
  virtual ~Clock() = default;
  virtual Time now() const = 0;
};

const Clock& system_clock();

SteadyTime steady_now();
Duration elapsed_since(SteadyTime start);

// RFC 3339 in UTC, with milliseconds: 2030-01-31T09:30:00.000Z.
std::string format_time(Time time);

// As the configuration writes it, in the largest unit that divides it: 90s, 20m, 250ms.
std::string format_duration(Duration duration);

}  // namespace logond
