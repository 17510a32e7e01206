// A provider whose answers a test writes.
#pragma once

#include <atomic>
#include <functional>

#include "core/host/provider.hpp"

namespace logond {

class ScriptedInstance final : public host::Instance {
 public:
  using Script = std::function<host::Answer(const host::Request&)>;

  explicit ScriptedInstance(Script script, bool thread_safe = true)
      : Instance({.manifest = {.thread_safe = thread_safe},
                  .operations = {"check_password", "set_password", "resume", "abandon", "lookup",
                                 "delegate"}}),
        script_(std::move(script)) {}

  host::Answer call(const host::Request& request, SteadyTime /*deadline*/) override {
    ++calls;
    return script_(request);
  }

  std::atomic<int> calls = 0;

 private:
  Script script_;
};

inline config::ProviderSettings roomy_provider(const std::string& name) {
  return {.name = name, .timeout = std::chrono::seconds(60), .concurrency = 16, .queue = 64};
}

}  // namespace logond
