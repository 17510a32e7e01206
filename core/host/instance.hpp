// A configured plugin, wherever it runs. Nothing here bounds or checks it: Provider does both.
#pragma once

#include "core/base/clock.hpp"
#include "core/host/manifest.hpp"
#include "core/host/requests.hpp"

namespace logond::host {

class Instance {
 public:
  explicit Instance(Description description) : plugin(std::move(description)) {}
  virtual ~Instance() = default;

  // It may block past the deadline.
  virtual Answer call(const Request& request, SteadyTime deadline) = 0;

  const Description plugin;
};

}  // namespace logond::host
