// The Remote- headers, with which /auth/verify tells a proxy who is there. Each is always sent, if
// only empty, so that a proxy which copies them overwrites any that the visitor made up.
#pragma once

#include <functional>

#include "core/http/message.hpp"
#include "core/store/accounts.hpp"

namespace logond::web {

using GroupTest = std::function<bool(const std::string&)>;

// If the groups do not all fit, the favoured ones come first.
void add_user_headers(http::Fields& headers, const store::Account& account,
                      const GroupTest& is_favoured);

// For a client's own token.
void add_client_headers(http::Fields& headers, const std::string& client_id);

}  // namespace logond::web
