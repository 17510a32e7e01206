// A shared object that has been loaded and found to be a plugin. It is never unloaded, since its
// threads, thread-local values and exit handlers may outlive any provider.
#pragma once

#include <string>
#include <vector>

#include <logond/plugin.h>

#include "core/host/manifest.hpp"

namespace logond::host {

struct Plugin {
  std::string file;
  Manifest manifest;
  logond_plugin table{};  // Operations that the plugin's own table is too short for are null.

  // The names of the optional operations that it offers.
  std::vector<std::string> operations() const;
};

// The file's path must be absolute. An error names the file and the cause.
Result<Plugin> load_plugin(const std::string& file);

}  // namespace logond::host
