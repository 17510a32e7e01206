// Why no judgement could be made. Like the SDK's ServiceError, a Failure is thrown and ends in the
// answer "unavailable"; what the directory says about a user is always a value instead.
#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace logond::ldap {

class Failure : public std::runtime_error {
 public:
  // `code` is one of those in docs/providers/ldap.md.
  Failure(std::string code, const std::string& problem, std::string advice)
      : std::runtime_error(problem), code_(std::move(code)), advice_(std::move(advice)) {}

  const std::string& code() const { return code_; }
  const std::string& advice() const { return advice_; }
  std::string detail() const { return what() + (advice_.empty() ? "" : "; " + advice_); }

 private:
  std::string code_;
  std::string advice_;
};

// A failure of one server, from which another replica may be free.
class ServerFailure : public Failure {
 public:
  using Failure::Failure;
};

}  // namespace logond::ldap
