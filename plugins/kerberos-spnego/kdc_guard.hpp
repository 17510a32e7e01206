// Bounds work that talks to a KDC. libkrb5 waits for a silent one far beyond any deadline and
// cannot be interrupted, so the work runs on a thread that can be left behind.
//
// Once a realm has failed, calls for it fail at once, until a probe that they set off is answered.
// After a slow call, the realm's KDCs race for the first place in later ones.
// It is safe to use from several threads.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <future>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include <logond/values.hpp>

namespace logond::kerberos {

// Sends one request that needs no secret. Throws KdcUnreachable if nothing answers.
void reach_kdc(const std::string& realm);

class KdcGuard {
 public:
  // `work` must own all that it uses. What it throws is thrown here, as is KdcUnreachable shortly
  // before `time_left` has passed.
  sdk::Answer run(const std::string& realm, sdk::Duration time_left,
                  std::function<sdk::Answer()> work);

 private:
  using Clock = std::chrono::steady_clock;

  struct Outage {
    Clock::time_point probed_at;
    std::shared_future<sdk::Answer> probe;
    std::shared_ptr<std::atomic<bool>> over = std::make_shared<std::atomic<bool>>(false);
  };

  bool is_usable(const std::string& realm, Clock::time_point deadline);
  std::optional<Outage> probed_outage(const std::string& realm);
  void race_kdcs(const std::string& realm);

  std::mutex mutex_;
  std::map<std::string, Outage> outages_;
  std::map<std::string, Clock::time_point> next_race_;
};

}  // namespace logond::kerberos
