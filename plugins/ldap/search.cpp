#include "plugins/ldap/search.hpp"

#include "plugins/ldap/server.hpp"
#include "support/unicode.hpp"

namespace logond::ldap {
namespace {

constexpr std::size_t longest_message = 300;

}  // namespace

std::string Status::describe() const {
  const std::string result = "result " + std::to_string(code) + " (" + ldap_err2string(code) + ")";
  return message.empty() ? result : result + ": " + printable(message.substr(0, longest_message));
}

std::optional<Entry> read_entry(const Searcher& search, const std::string& dn,
                                std::vector<std::string> attributes) {
  SearchResult result =
      search({.base = dn, .scope = LDAP_SCOPE_BASE, .attributes = std::move(attributes)});
  const int code = result.status.code;
  if (code != LDAP_SUCCESS && code != LDAP_NO_SUCH_OBJECT && code != LDAP_INSUFFICIENT_ACCESS &&
      code != LDAP_REFERRAL) {
    throw unexpected_result("reading \"" + printable(dn) + "\"", result.status);
  }
  if (result.entries.empty()) {
    return std::nullopt;
  }
  return std::move(result.entries.front());
}

}  // namespace logond::ldap
