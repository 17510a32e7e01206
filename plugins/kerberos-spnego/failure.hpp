// Why no judgement could be made. Like the SDK's ServiceError, a Failure is thrown, and ends in the
// answer "unavailable".
#pragma once

#include <stdexcept>
#include <string>
#include <utility>

#include <logond/values.hpp>

namespace logond::kerberos {

class Failure : public std::runtime_error {
 public:
  // `code` is one of those in docs/providers/kerberos-spnego.md.
  Failure(std::string code, const std::string& problem, std::string advice)
      : std::runtime_error(problem), code_(std::move(code)), advice_(std::move(advice)) {}

  const std::string& code() const { return code_; }
  const std::string& advice() const { return advice_; }

  sdk::Answer answer() const {
    return sdk::Answer::because(sdk::Verdict::unavailable, code_, what() + ("; " + advice_));
  }

 private:
  std::string code_;
  std::string advice_;
};

class KdcUnreachable : public Failure {
 public:
  explicit KdcUnreachable(const std::string& problem)
      : Failure("kdc_unreachable", problem,
                "check the realm's kdc lines in krb5.conf or its SRV records, and that port 88 "
                "is open for both UDP and TCP") {}
};

inline sdk::Answer refusal(std::string code, std::string detail) {
  return sdk::Answer::because(sdk::Verdict::refused, std::move(code), std::move(detail));
}

}  // namespace logond::kerberos
