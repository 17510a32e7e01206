#include "plugins/pam/health.hpp"

#include <unistd.h>

#include <algorithm>
#include <filesystem>

namespace logond::pam {
namespace {

using sdk::Check;

bool is_installed(const std::string& module) {
  // Joining an absolute path to a folder gives the absolute path.
  const auto is_in = [&](const std::filesystem::path& folder) {
    return eaccess((folder / module).c_str(), R_OK) == 0;
  };
  return is_in(PAM_MODULE_FOLDER) || is_in("/lib/security");
}

bool uses(const Stack& stack, std::string_view module) {
  return std::ranges::any_of(stack.rules, [&](const Rule& rule) {
    return rule.type != "password" && std::filesystem::path(rule.module).filename() == module;
  });
}

Check missing_module(const Rule& rule) {
  const bool stops_everyone =
      rule.type != "password" && (rule.control == "required" || rule.control == "requisite");
  const std::uint32_t outcome = stops_everyone ? LOGOND_CHECK_FAILED : LOGOND_CHECK_WARNING;
  return {.outcome = outcome,
          .name = "module " + rule.module,
          .found = "not installed",
          .advice = "Install it, or correct " + rule.place + "."};
}

Check shadow_file() {
  if (eaccess("/etc/shadow", R_OK) == 0) {
    return {.outcome = LOGOND_CHECK_PASSED, .name = "/etc/shadow", .found = "readable"};
  }
  return {.outcome = LOGOND_CHECK_WARNING,
          .name = "/etc/shadow",
          .found = "user " + std::to_string(geteuid()) + " cannot read it",
          .advice =
              "Without it pam_unix can check only that user's own password. Run this provider as "
              "a member of the group shadow."};
}

Check borrowed_account_rules() {
  return {.outcome = LOGOND_CHECK_WARNING,
          .name = "account rules",
          .found = "none, so those of the service \"other\" decide",
          .advice = "Give the service an account rule of its own."};
}

Check root_is_trusted() {
  return {.outcome = LOGOND_CHECK_WARNING,
          .name = "module pam_rootok.so",
          .found = "it succeeds for any user and password, since this provider runs as root",
          .advice = "Use a service without it."};
}

std::vector<Check> checks_of(const Stack& stack) {
  std::vector<Check> checks{
      {.outcome = LOGOND_CHECK_PASSED, .name = "service", .found = stack.file}};
  for (const Rule& rule : stack.rules) {
    if (!is_installed(rule.module)) {
      checks.push_back(missing_module(rule));
    }
  }
  if (stack.borrows_account_rules) {
    checks.push_back(borrowed_account_rules());
  }
  if (uses(stack, "pam_unix.so")) {
    checks.push_back(shadow_file());
  }
  if (uses(stack, "pam_rootok.so") && getuid() == 0) {
    checks.push_back(root_is_trusted());
  }
  return checks;
}

}  // namespace

sdk::Answer health_of(const Stack& stack) {
  std::vector<Check> checks = checks_of(stack);
  const auto failed =
      std::ranges::find(checks, std::uint32_t{LOGOND_CHECK_FAILED}, &Check::outcome);
  sdk::Answer answer = failed == checks.end()
                           ? sdk::Answer::done()
                           : sdk::Answer::because(sdk::Verdict::unavailable, "module_missing",
                                                  failed->name + " is not installed");
  answer.checks = std::move(checks);
  return answer;
}

}  // namespace logond::pam
