#include "core/logon/housekeeper.hpp"

#include "core/base/log.hpp"
#include "core/store/sweep.hpp"

namespace logond::logon {
namespace {

constexpr std::chrono::seconds round_length{1};
constexpr std::size_t rounds_between_sweeps = 60;

}  // namespace

Housekeeper::Housekeeper(store::Database& database, Sessions& sessions, const Clock& clock)
    : database_(database),
      sessions_(sessions),
      clock_(clock),
      rounds_(round_length, [this] { run_round(); }) {}

Housekeeper::~Housekeeper() {
  write_uses();
}

void Housekeeper::write_uses() {
  if (const auto written = sessions_.write_recent_uses(); !written) {
    log::error("cannot record the use of sessions: {}", written.error().message);
  }
}

void Housekeeper::run_round() {
  write_uses();
  if (round_++ % rounds_between_sweeps != 0) {
    return;
  }
  if (const auto swept = store::sweep(database_, clock_.now()); !swept) {
    log::error("cannot sweep expired rows: {}", swept.error().message);
  }
}

}  // namespace logond::logon
