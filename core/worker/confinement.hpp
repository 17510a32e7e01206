// What a worker gives up before it loads a plugin.
#pragma once

#include <sys/types.h>

#include <string>

#include "core/base/result.hpp"

namespace logond::worker {

struct Confinement {
  pid_t server = 0;
  std::size_t memory_mib = 0;
  bool no_new_privileges = true;
  std::string user;  // Empty: the server's.
};

// If any of it fails, the plugin must not be loaded.
Status confine(const Confinement& confinement);

// Ends this process and all that the plugin has started.
[[noreturn]] void end_process_group();

}  // namespace logond::worker
