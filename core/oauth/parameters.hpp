// A request's parameters, borrowed. By RFC 6749 section 3.1 an empty one counts as absent.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace logond::oauth {

using Pairs = std::vector<std::pair<std::string, std::string>>;

class Parameters {
 public:
  explicit Parameters(const Pairs& pairs) : pairs_(pairs) {}

  std::string_view get(std::string_view name) const {
    for (const auto& [key, value] : pairs_) {
      if (key == name) {
        return value;
      }
    }
    return {};
  }

  bool has(std::string_view name) const { return !get(name).empty(); }

  bool repeats(std::string_view name) const {
    const auto is_named = [&](const auto& pair) {
      return pair.first == name;
    };
    return std::count_if(pairs_.begin(), pairs_.end(), is_named) > 1;
  }

 private:
  const Pairs& pairs_;
};

}  // namespace logond::oauth
