// Runs a plugin in this process.
#pragma once

#include <memory>
#include <optional>

#include "core/config/problem.hpp"
#include "core/host/instance.hpp"
#include "core/host/plugin.hpp"
#include "core/host/services.hpp"

namespace logond::host {

struct InstanceSetup {
  const config::ProviderSettings& settings;
  std::string tenant;
  std::string public_url;
  std::optional<Environment> environment;  // Absent when the configuration is only being checked.
};

// Calls the plugin's create. What it refuses comes back at the settings' places in the file.
Result<std::shared_ptr<Instance>, config::Problems> create_local_instance(
    const Plugin& plugin, const InstanceSetup& setup);

}  // namespace logond::host
