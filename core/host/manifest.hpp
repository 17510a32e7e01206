// What a plugin says of itself. Members that this release does not know are ignored, so that a
// plugin can be written for several releases.
#pragma once

#include <string>
#include <string_view>

#include "core/base/result.hpp"

namespace logond::host {

struct Manifest {
  std::string name;
  std::string version;
  std::string description;
  std::string config_schema;  // JSON.
  std::string label;          // For its button, unless the provider has one of its own.
  bool thread_safe = false;
  bool anonymous = false;  // It lets guests in, and nobody else.
};

Result<Manifest> parse_manifest(std::string_view json);

}  // namespace logond::host
