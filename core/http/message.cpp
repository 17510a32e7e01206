#include "core/http/message.hpp"

#include "support/strings.hpp"

namespace logond::http {

std::string_view Request::header(std::string_view name) const {
  for (const auto& [field, value] : headers) {
    if (equal_ignoring_case(field, name)) {
      return value;
    }
  }
  return {};
}

}  // namespace logond::http
