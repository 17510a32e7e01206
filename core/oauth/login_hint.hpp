// The login_hint parameter: a user's name or, as in UAA, {"origin": "PROVIDER"}.
#pragma once

#include <string>
#include <string_view>

namespace logond::oauth {

struct LoginHint {
  static LoginHint parse(std::string_view text);

  std::string username;
  std::string provider;
  bool is_malformed = false;  // It begins like JSON, and names no provider.
};

}  // namespace logond::oauth
