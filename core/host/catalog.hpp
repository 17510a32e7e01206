// Finds plugins by name: NAME.so in the first folder that has it. Nothing is ever looked for in the
// working directory or on the library path.
#pragma once

#include <string>
#include <vector>

#include "core/host/plugin.hpp"

namespace logond::host {

class Catalog {
 public:
  // Searches the configured folders, then ../lib/logond as seen from the running program.
  explicit Catalog(std::vector<std::string> configured_folders);

  // Every plugin file in the folders, sorted. Loads none of them.
  std::vector<std::string> names() const;

  Result<Plugin> load(const std::string& name) const;

 private:
  std::vector<std::string> folders_;
};

}  // namespace logond::host
