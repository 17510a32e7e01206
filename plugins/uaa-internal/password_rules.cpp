#include "password_rules.hpp"

#include "support/unicode.hpp"

namespace logond::internal {
namespace {

constexpr std::size_t longest = 256;

sdk::Answer refusal(const char* code, const std::string& message) {
  return {.verdict = sdk::Verdict::refused, .code = code, .message = message, .detail = message};
}

}  // namespace

std::optional<sdk::Answer> break_of_rules(std::string_view password, std::size_t shortest) {
  if (!is_single_line(password)) {
    return refusal("password_not_text", "A password cannot contain control characters.");
  }
  const std::size_t length = count_characters(compose(password));
  if (length < shortest) {
    return refusal("password_too_short",
                   "A password needs at least " + std::to_string(shortest) + " characters.");
  }
  if (length > longest) {
    return refusal("password_too_long",
                   "A password can have at most " + std::to_string(longest) + " characters.");
  }
  return std::nullopt;
}

}  // namespace logond::internal
