// The host's side of the C ABI: the table of services, and the state of one running operation.
#pragma once

#include <optional>
#include <string>

#include <logond/convert.hpp>

#include "core/host/services.hpp"

struct logond_call {
  std::string_view provider;
  const logond::host::Services* services = nullptr;  // Null where there is no store to serve from.
  logond::SteadyTime deadline{};
  bool may_fetch = false;

  std::optional<logond::sdk::Answer> answer;
  std::string last_error;
  logond::sdk::Lender lent;  // What services have returned, until the operation ends.
};

namespace logond::host {

const logond_host& host_table();

}  // namespace logond::host
