// A password, key or token. It cannot be printed or compared by accident, and wipes itself.
#pragma once

#include <string>
#include <string_view>

namespace logond {

class Secret {
 public:
  Secret() = default;
  explicit Secret(std::string value);
  Secret(const Secret& other) = default;
  Secret(Secret&& other) noexcept;
  Secret& operator=(Secret other) noexcept;
  ~Secret();

  // A NUL follows the last byte.
  std::string_view reveal() const { return value_; }
  bool empty() const { return value_.empty(); }

 private:
  std::string value_;
};

// Overwrites all the memory that the string holds, and leaves it empty.
void wipe(std::string& text) noexcept;

}  // namespace logond
