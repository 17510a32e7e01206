// logond check
#include <unistd.h>

#include <fmt/core.h>

#include "core/cli/terminal.hpp"
#include "core/cli/wiring.hpp"
#include "core/http/tls.hpp"
#include "support/strings.hpp"

namespace logond::cli {
namespace {

const char* label_of(std::uint32_t outcome) {
  switch (outcome) {
    case LOGOND_CHECK_PASSED:
      return "ok";
    case LOGOND_CHECK_WARNING:
      return "warning";
    case LOGOND_CHECK_SKIPPED:
      return "skipped";
    default:
      return "FAILED";
  }
}

void print_check(const sdk::Check& check) {
  say(fmt::format("  {:<8}{}{}", label_of(check.outcome), check.name,
                  check.found.empty() ? "" : ": " + check.found));
  if (check.outcome != LOGOND_CHECK_PASSED && !check.expected.empty()) {
    say("          expected: " + check.expected);
  }
  if (!check.advice.empty()) {
    say("          " + check.advice);
  }
}

// Whether it is well. One dead URL of several is worth an operator's attention too.
bool report_health(host::Provider& provider) {
  if (!provider.offers<host::Health>()) {
    say(provider.name() + ": nothing to reach");
    return true;
  }
  const host::Answer answer = provider.ask(host::Health{});
  bool is_well = answer.verdict == host::Verdict::done;
  say(provider.name() + (is_well ? ": reached" : ": unavailable: " + answer.detail));
  for (const sdk::Check& check : answer.checks) {
    print_check(check);
    is_well = is_well && check.outcome != LOGOND_CHECK_FAILED;
  }
  return is_well;
}

int report_health(const host::Providers& providers) {
  bool all_well = true;
  for (const auto& provider : providers) {
    all_well = report_health(*provider) && all_well;
  }
  return all_well ? exit_done : exit_failed;
}

}  // namespace

int check(const Arguments& arguments) {
  const config::Settings settings = load_configuration(arguments);
  const host::Providers providers = create_providers(settings, std::nullopt);
  if (settings.server.tls) {
    or_fail(http::load_tls(*settings.server.tls), exit_usage);
  }
  std::vector<std::string> names;
  for (const auto& provider : providers) {
    names.push_back(fmt::format("{} ({})", provider->name(), provider->settings().plugin));
  }
  say(fmt::format("{} is valid. Providers, in order: {}",
                  arguments.config_file.value_or("The default configuration"), join(names, ", ")));
  if (!arguments.connect) {
    return exit_done;
  }
  // A check makes no store: it may be run by another user than the server's.
  if (!file_exists(settings.store.sqlite_file)) {
    return report_health(providers);
  }
  return report_health(Runtime(settings, STDERR_FILENO).tenant.providers);
}

}  // namespace logond::cli
