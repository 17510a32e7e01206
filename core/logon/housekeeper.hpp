// A thread that writes sessions' recent uses each second, and sweeps expired rows each minute.
#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

#include "core/logon/sessions.hpp"

namespace logond::logon {

class Housekeeper {
 public:
  Housekeeper(store::Database& database, Sessions& sessions, const Clock& clock);

  // Writes the last uses before it returns.
  ~Housekeeper();

 private:
  void run();
  bool rest();

  store::Database& database_;
  Sessions& sessions_;
  const Clock& clock_;

  std::mutex mutex_;
  std::condition_variable woken_;
  bool stopping_ = false;
  std::thread thread_;
};

}  // namespace logond::logon
