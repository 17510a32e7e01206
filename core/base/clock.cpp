#include "core/base/clock.hpp"

#include <array>
#include <ctime>
#include <utility>

#include <fmt/core.h>

namespace logond {
namespace {

class SystemClock final : public Clock {
 public:
  Time now() const override {
    return std::chrono::time_point_cast<Duration>(std::chrono::system_clock::now());
  }
};

}  // namespace

const Clock& system_clock() {
  static const SystemClock clock;
  return clock;
}

SteadyTime steady_now() {
  return std::chrono::steady_clock::now();
}

Duration elapsed_since(SteadyTime start) {
  return std::chrono::duration_cast<Duration>(steady_now() - start);
}

std::string format_time(Time time) {
  const auto whole_seconds = std::chrono::floor<std::chrono::seconds>(time);
  const std::time_t seconds = whole_seconds.time_since_epoch().count();
  std::tm parts{};
  gmtime_r(&seconds, &parts);
  return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}.{:03}Z", parts.tm_year + 1900,
                     parts.tm_mon + 1, parts.tm_mday, parts.tm_hour, parts.tm_min, parts.tm_sec,
                     (time - whole_seconds).count());
}

std::string format_duration(Duration duration) {
  using namespace std::chrono_literals;
  constexpr std::array<std::pair<Duration, char>, 4> units{
      {{24h, 'd'}, {1h, 'h'}, {1min, 'm'}, {1s, 's'}}};
  for (const auto& [unit, letter] : units) {
    if (duration >= unit && duration % unit == 0ms) {
      return fmt::format("{}{}", duration / unit, letter);
    }
  }
  return fmt::format("{}ms", duration.count());
}

}  // namespace logond
