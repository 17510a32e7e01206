// The ldap provider: search for the user, bind as the user, then read the groups.
#include <logond/plugin.hpp>

#include "manifest_json.hpp"
#include "plugins/ldap/bind_verdict.hpp"
#include "plugins/ldap/directory.hpp"
#include "plugins/ldap/filter.hpp"
#include "plugins/ldap/groups.hpp"
#include "plugins/ldap/health.hpp"
#include "plugins/ldap/users.hpp"

namespace logond::ldap {
namespace {

using sdk::Answer;
using sdk::Call;
using sdk::Verdict;

// Servers hang up on a huge request, which would let anyone have a good server marked as failed.
constexpr std::size_t longest_input = 4096;

Answer impossible_user() {
  return Answer::because(Verdict::unknown_user, "unknown_user",
                         "no entry could have this name or subject");
}

template <typename Operation>
Answer or_unavailable(Operation operation) {
  try {
    return operation();
  } catch (const Failure& failure) {
    return Answer::because(Verdict::unavailable, failure.code(), failure.detail());
  }
}

class Provider {
 public:
  Provider(const Call& /*call*/, const sdk::Setup& setup)
      : settings_(read_settings(setup)), directory_(settings_.directory) {}

  Answer check_password(const Call& call, const sdk::PasswordRequest& request) {
    // RFC 4513 section 5.1.2: a name with an empty password is an anonymous bind, and succeeds.
    if (request.password.empty() || request.password.size() > longest_input) {
      return Answer::because(Verdict::wrong_password, "wrong_password",
                             "the password is empty or too long, and was not sent");
    }
    return or_unavailable([&] { return sign_in(call, deadline_of(call), request); });
  }

  Answer lookup(const Call& call, const sdk::UserQuery& query) {
    return or_unavailable([&] {
      const Deadline deadline = deadline_of(call);
      const auto user = find_user(call, deadline, query);
      if (const auto* refusal = std::get_if<Answer>(&user)) {
        return *refusal;
      }
      return identify(call, deadline, std::get<Entry>(user), Verdict::found);
    });
  }

  Answer health(const Call& call, const sdk::PlainRequest& /*request*/) {
    return check_health(call, directory_, settings_);
  }

 private:
  Answer sign_in(const Call& call, Deadline deadline, const sdk::PasswordRequest& request) {
    const auto found = find_user(call, deadline, {.username = request.username});
    if (const auto* refusal = std::get_if<Answer>(&found)) {
      return *refusal;
    }
    const auto& user = std::get<Entry>(found);
    std::optional<Answer> refusal;
    directory_.bind(call, deadline, [&](Connection& connection) {
      refusal = refusal_of(connection.bind(user.dn, request.password), user.dn);
    });
    if (refusal) {
      const auto whose = read_identity(user, settings_.users);
      if (const auto* identity = std::get_if<sdk::Identity>(&whose)) {
        refusal->identity = *identity;
      }
      return *refusal;
    }
    Answer answer = identify(call, deadline, user, Verdict::accepted);
    answer.credential_verified = true;
    return answer;
  }

  OrRefusal<Entry> find_user(const Call& call, Deadline deadline, const sdk::UserQuery& query) {
    const std::size_t size = query.username.size() + query.subject.size();
    if (size == 0 || size > longest_input) {
      return impossible_user();
    }
    const auto filter = query.subject.empty()
                            ? with_username(settings_.users.filter, query.username)
                            : subject_filter(settings_.users, query.subject);
    if (!filter) {
      return impossible_user();
    }
    std::vector<Entry> entries;
    directory_.search(call, deadline, [&](Connection& connection) {
      entries = search_users(connection, settings_.users, *filter);
    });
    return only_user(std::move(entries), settings_.users);
  }

  // The verdict with the user's identity, or a refusal if the entry makes none.
  Answer identify(const Call& call, Deadline deadline, const Entry& user, Verdict verdict) {
    auto read = read_identity(user, settings_.users);
    if (const auto* refusal = std::get_if<Answer>(&read)) {
      return *refusal;
    }
    auto& identity = std::get<sdk::Identity>(read);
    if (settings_.groups) {
      directory_.search(call, deadline, [&](Connection& connection) {
        identity.groups = find_groups(connection, *settings_.groups, user);
      });
    }
    return {.verdict = verdict, .identity = std::move(identity)};
  }

  Settings settings_;
  Directory directory_;
};

}  // namespace
}  // namespace logond::ldap

LOGOND_PLUGIN(logond::ldap::Provider, embedded::manifest_json)
