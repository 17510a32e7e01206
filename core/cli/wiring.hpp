// Puts the layers together for a command. Whatever goes wrong throws CommandError.
#pragma once

#include "core/cli/commands.hpp"
#include "core/config/problem.hpp"
#include "core/logon/tenant.hpp"

namespace logond::cli {

CommandError bad_configuration(config::Problems problems);

// Also applies log.level.
config::Settings load_configuration(const Arguments& arguments);

host::Providers create_providers(const config::Settings& settings,
                                 const std::optional<host::Environment>& environment);

// The store, opened, and the tenant that lives in it.
struct Runtime {
  // `audit_stream` is where audit records go when no file is configured for them.
  Runtime(config::Settings given, int audit_stream);

  // For a command at the shell, whose standard output is its own.
  explicit Runtime(const Arguments& arguments);

  config::Settings settings;
  std::shared_ptr<store::Database> database;
  logon::Tenant tenant;
};

}  // namespace logond::cli
