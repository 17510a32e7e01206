#include "core/oauth/scopes.hpp"

#include <algorithm>
#include <set>

#include "support/strings.hpp"

namespace logond::oauth {
namespace {

bool applies(const config::Permission& permission, const store::Profile& profile) {
  return (permission.provider.empty() || permission.provider == profile.provider) &&
         (permission.group == "*" || contains(profile.groups, permission.group));
}

}  // namespace

Scopes split_words(std::string_view text) {
  Scopes words;
  std::set<std::string_view> seen;
  for (const std::string_view word : split(text, ' ')) {
    if (!word.empty() && seen.insert(word).second) {
      words.emplace_back(word);
    }
  }
  return words;
}

const Scopes& identity_scopes() {
  static const Scopes scopes{"openid", "profile", "email", "groups", "offline_access"};
  return scopes;
}

Outcome<Scopes> requested_scopes(std::string_view parameter, const Scopes& allowed) {
  const Scopes wanted = split_words(parameter);
  for (const std::string& scope : wanted) {
    if (!contains(allowed, scope)) {
      constexpr std::size_t longest_logged = 100;
      return Failure{
          "invalid_scope", "A scope was asked for that may not be asked for here.",
          "the scope " + scope.substr(0, longest_logged) + " is not among: " + join(allowed, " ")};
    }
  }
  return wanted.empty() ? allowed : wanted;
}

bool is_granted(const config::Settings& settings, const store::Account& account,
                std::string_view scope) {
  if (account.profile.guest) {
    return scope == "openid" || contains(settings.guests.scopes, scope);
  }
  if (contains(identity_scopes(), scope) ||
      (account.administrator && scope == config::admin_scope)) {
    return true;
  }
  const auto grants_it = [&](const config::Permission& permission) {
    return contains(permission.scopes, scope) && applies(permission, account.profile);
  };
  return std::any_of(settings.permissions.begin(), settings.permissions.end(), grants_it);
}

Scopes granted_scopes(const config::Settings& settings, const config::ClientSettings& client,
                      const store::Account& account, Scopes wanted) {
  std::erase_if(wanted, [&](const std::string& scope) {
    return !contains(client.scopes, scope) || !is_granted(settings, account, scope);
  });
  return wanted;
}

}  // namespace logond::oauth
