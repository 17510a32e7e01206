// Something wrong with the configuration: where it is, what it is and what to do about it.
// A message never repeats a value that could be a secret.
#pragma once

#include <string>
#include <vector>

#include "core/config/settings.hpp"

namespace logond::config {

struct Problem {
  Place place;
  std::string message;
};

using Problems = std::vector<Problem>;

// One line, "logond.yaml:14:7: sessions.lifetime: MESSAGE", less any part that the place lacks.
std::string to_string(const Problem& problem);

// Into the order of the file. Those without a line come last.
void sort_by_place(Problems& problems);

}  // namespace logond::config
