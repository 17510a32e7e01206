// A configured plugin, wherever it runs. Nothing here bounds or checks it: Provider does both.
#pragma once

#include <string_view>

#include "core/base/clock.hpp"
#include "core/host/manifest.hpp"
#include "core/host/requests.hpp"

namespace logond::host {

class Instance {
 public:
  virtual ~Instance() = default;

  virtual bool offers(std::string_view operation) const = 0;
  virtual const Manifest& manifest() const = 0;

  // Only for an operation that it offers. It may block past the deadline.
  virtual Answer call(const Request& request, SteadyTime deadline) = 0;
};

}  // namespace logond::host
