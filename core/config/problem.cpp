#include "core/config/problem.hpp"

#include <algorithm>
#include <tuple>

#include <fmt/core.h>

#include "support/unicode.hpp"

namespace logond::config {

std::string to_string(const Problem& problem) {
  const Place& place = problem.place;
  std::string text = place.file;
  if (place.line > 0) {
    text += fmt::format(":{}:{}", place.line, place.column);
  }
  if (!text.empty()) {
    text += ": ";
  }
  if (!place.path.empty()) {
    text += place.path + ": ";
  }
  return printable(text + problem.message);
}

void sort_by_place(Problems& problems) {
  const auto order = [](const Place& place) {
    return std::tuple(place.line == 0, place.line, place.column);
  };
  std::stable_sort(problems.begin(), problems.end(), [&](const auto& left, const auto& right) {
    return order(left.place) < order(right.place);
  });
}

}  // namespace logond::config
