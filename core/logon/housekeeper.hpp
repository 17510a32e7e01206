// Writes sessions' recent uses each second, and sweeps expired rows each minute.
#pragma once

#include "core/base/periodic.hpp"
#include "core/logon/sessions.hpp"

namespace logond::logon {

class Housekeeper {
 public:
  Housekeeper(store::Database& database, Sessions& sessions, const Clock& clock);

  // Writes the last uses before it returns.
  ~Housekeeper();

 private:
  void write_uses();
  void run_round();

  store::Database& database_;
  Sessions& sessions_;
  const Clock& clock_;
  std::size_t round_ = 0;
  Periodic rounds_;
};

}  // namespace logond::logon
