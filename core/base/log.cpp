#include "core/base/log.hpp"

#include <memory>

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include "support/unicode.hpp"

namespace logond::log {
namespace {

spdlog::logger* make_logger() {
  auto* made = new spdlog::logger("logond", std::make_shared<spdlog::sinks::stderr_sink_mt>());
  made->set_pattern("%Y-%m-%dT%H:%M:%S.%eZ %-7l %v", spdlog::pattern_time_type::utc);
  return made;
}

spdlog::logger& logger() {
  // Never destroyed: a plugin call that outlived its deadline may still log while the process ends.
  static spdlog::logger* const instance = make_logger();
  return *instance;
}

spdlog::level::level_enum to_spdlog(Level level) {
  switch (level) {
    case Level::debug:
      return spdlog::level::debug;
    case Level::info:
      return spdlog::level::info;
    case Level::warning:
      return spdlog::level::warn;
    case Level::error:
      break;
  }
  return spdlog::level::err;
}

}  // namespace

void set_level(Level lowest) {
  logger().set_level(to_spdlog(lowest));
}

void write(Level level, std::string_view message) {
  if (logger().should_log(to_spdlog(level))) {
    logger().log(to_spdlog(level), spdlog::string_view_t(printable(message)));
  }
}

}  // namespace logond::log
