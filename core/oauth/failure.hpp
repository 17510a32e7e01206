// Why a request of OAuth's is refused.
#pragma once

#include <string>

#include "core/base/clock.hpp"
#include "core/base/result.hpp"

namespace logond::oauth {

struct Failure {
  std::string error;        // The code that the RFC names, such as "invalid_grant".
  std::string description;  // For the client: plain ASCII that repeats nothing it sent.
  std::string detail;       // For the log, where there is more to say.
  Duration retry_after{};
  bool answers_a_guess = false;  // Its time must not tell why the guess was wrong.

  static Failure from(const Error& error) {
    return {"temporarily_unavailable", "A service is unavailable. Try again in a moment.",
            error.message};
  }
};

template <typename Value>
using Outcome = Result<Value, Failure>;

// What a read or a write gave, or else the store's own failure.
template <typename Value>
Outcome<Value> flatten(Result<Outcome<Value>> stored) {
  return stored ? *std::move(stored) : Failure::from(stored.error());
}

}  // namespace logond::oauth
