#include "core/logon/housekeeper.hpp"

#include "core/base/log.hpp"
#include "core/store/sweep.hpp"

namespace logond::logon {
namespace {

constexpr std::chrono::seconds round_length{1};
constexpr int rounds_between_sweeps = 60;

}  // namespace

Housekeeper::Housekeeper(store::Database& database, Sessions& sessions, const Clock& clock)
    : database_(database), sessions_(sessions), clock_(clock), thread_([this] { run(); }) {}

Housekeeper::~Housekeeper() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  woken_.notify_one();
  thread_.join();
}

void Housekeeper::run() {
  bool goes_on = true;
  for (int round = 0; goes_on; round = (round + 1) % rounds_between_sweeps) {
    goes_on = rest();
    if (const auto written = sessions_.write_recent_uses(); !written) {
      log::error("cannot record the use of sessions: {}", written.error().message);
    }
    if (round == 0 && goes_on) {
      if (const auto swept = store::sweep(database_, clock_.now()); !swept) {
        log::error("cannot sweep expired rows: {}", swept.error().message);
      }
    }
  }
}

// False when it is time to stop.
bool Housekeeper::rest() {
  std::unique_lock lock(mutex_);
  return !woken_.wait_for(lock, round_length, [this] { return stopping_; });
}

}  // namespace logond::logon
