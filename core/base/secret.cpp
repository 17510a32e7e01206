#include "core/base/secret.hpp"

#include <sodium.h>

namespace logond {

// Moving a short string copies its bytes, so whatever was moved from is wiped as well.
Secret::Secret(std::string value) {
  value_.swap(value);
  wipe(value);
}

Secret::Secret(Secret&& other) noexcept {
  value_.swap(other.value_);
  wipe(other.value_);
}

Secret& Secret::operator=(Secret other) noexcept {
  wipe(value_);
  value_.swap(other.value_);
  return *this;
}

Secret::~Secret() {
  wipe(value_);
}

void wipe(std::string& text) noexcept {
  sodium_memzero(text.data(), text.capacity());
  text.clear();
}

}  // namespace logond
