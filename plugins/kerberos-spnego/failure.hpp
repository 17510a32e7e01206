// The plugin's outages and refusals.
#pragma once

#include <logond/values.hpp>

#include "support/failure.hpp"

namespace logond::kerberos {

class KdcUnreachable : public Failure {
 public:
  explicit KdcUnreachable(const std::string& problem)
      : Failure("kdc_unreachable", problem,
                "check the realm's kdc lines in krb5.conf or its SRV records, and that port 88 "
                "is open for both UDP and TCP") {}
};

inline sdk::Answer outage(const Failure& failure) {
  return sdk::Answer::because(sdk::Verdict::unavailable, failure.code(), failure.detail());
}

inline sdk::Answer refusal(std::string code, std::string detail) {
  return sdk::Answer::because(sdk::Verdict::refused, std::move(code), std::move(detail));
}

}  // namespace logond::kerberos
