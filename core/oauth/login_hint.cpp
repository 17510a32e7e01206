#include "core/oauth/login_hint.hpp"

#include <boost/json/parse.hpp>

#include "support/jose.hpp"
#include "support/strings.hpp"

namespace logond::oauth {

LoginHint LoginHint::parse(std::string_view text) {
  if (!trim(text).starts_with('{')) {
    return {.username = std::string(text)};
  }
  boost::json::error_code failure;
  const boost::json::value hint = boost::json::parse(text, failure);
  const std::string_view origin = failure ? "" : jose::text_in(hint.as_object(), "origin");
  return {.provider = std::string(origin), .is_malformed = origin.empty()};
}

}  // namespace logond::oauth
