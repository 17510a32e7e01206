// What a provider may answer to each request. A plugin's answer is untrusted input.
#pragma once

#include <string_view>

#include "core/host/manifest.hpp"
#include "core/host/requests.hpp"

namespace logond::host {

// The answer, with its texts fit to store and show; or "unavailable", if it breaks the ABI's rules.
Answer vet(const Manifest& manifest, const Request& request, Answer answer);

Answer misbehaved(std::string detail);

// As the audit log and `logond explain` spell it, such as "wrong_password".
std::string_view to_string(Verdict verdict);

}  // namespace logond::host
