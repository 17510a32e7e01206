#include "plugins/ldap/health.hpp"

#include "plugins/ldap/filter.hpp"
#include "plugins/ldap/users.hpp"

namespace logond::ldap {
namespace {

using sdk::Check;

constexpr std::chrono::days expiry_warning(14);

Check passed(std::string found) {
  return {.outcome = LOGOND_CHECK_PASSED, .found = std::move(found)};
}

Check warning(std::string found, std::string advice) {
  return {.outcome = LOGOND_CHECK_WARNING, .found = std::move(found), .advice = std::move(advice)};
}

Check check_encryption(Server& server, Connection& connection, sdk::Time now) {
  server.encrypt(connection);
  if (!connection.tls()) {
    return server.endpoint().is_loopback()
               ? Check{.outcome = LOGOND_CHECK_SKIPPED, .found = "not used on loopback"}
               : warning("passwords cross the network unencrypted", "use ldaps:// or start_tls");
  }
  const sdk::Time expiry = connection.tls()->certificate_expiry();
  Check check = expiry - now < expiry_warning
                    ? warning("the certificate expires within 14 days", "have it renewed")
                    : passed("the certificate is trusted and names " + server.endpoint().host);
  check.expires_at = expiry;
  return check;
}

// A base can exist and still yield nobody, so this reads a user too.
Check check_users(Connection& connection, const UserSettings& settings) {
  const auto users = search_users(connection, settings, with_any_username(settings.filter));
  if (users.empty()) {
    return warning("no entry below " + settings.base + " could match users.filter",
                   "check users.filter, and that bind_dn may read the users");
  }
  const auto identity = read_identity(users.front(), settings);
  if (const auto* refusal = std::get_if<sdk::Answer>(&identity)) {
    return warning(refusal->detail, "try a real user with `logond explain`");
  }
  return passed(settings.base + " has users");
}

Check check_groups(Connection& connection, const GroupSettings& settings) {
  const auto result = connection.search({.base = settings.base, .scope = LDAP_SCOPE_BASE});
  require_success(result.status, "groups.base", settings.base);
  return passed(settings.base + " exists");
}

class Report {
 public:
  // Returns whether the step passed, at least with a warning.
  bool add(const Server& server, const std::string& step, const std::function<Check()>& run) {
    const std::string& url = server.endpoint().url;
    Check check;
    try {
      check = run();
    } catch (const Failure& failure) {
      check = {.found = failure.what(), .advice = failure.advice()};
      if (answer_.verdict == sdk::Verdict::done) {
        answer_.verdict = sdk::Verdict::unavailable;
        answer_.code = failure.code();
        answer_.detail = url + ": " + failure.detail();
      }
    }
    check.name = url + " " + step;
    answer_.checks.push_back(check);
    return check.outcome != LOGOND_CHECK_FAILED;
  }

  const sdk::Answer& answer() const { return answer_; }

 private:
  sdk::Answer answer_ = sdk::Answer::done();
};

void check_server(Report& report, Server& server, const Settings& settings, Deadline deadline,
                  sdk::Time now) {
  std::unique_ptr<Connection> connection;
  const auto connect = [&] {
    connection = server.connect(deadline);
    return passed("connected");
  };
  const auto encrypt = [&] {
    return check_encryption(server, *connection, now);
  };
  const auto bind = [&] {
    server.bind_service(*connection);
    const std::string& dn = settings.directory.bind_dn;
    return passed(dn.empty() ? "anonymous" : "bound as " + dn);
  };
  if (!report.add(server, "connection", connect) || !report.add(server, "TLS", encrypt) ||
      !report.add(server, "service bind", bind)) {
    return;
  }
  connection->set_deadline(deadline);
  report.add(server, "users.base", [&] { return check_users(*connection, settings.users); });
  if (settings.groups) {
    report.add(server, "groups.base", [&] { return check_groups(*connection, *settings.groups); });
  }
}

}  // namespace

sdk::Answer check_health(const sdk::Call& call, Directory& directory, const Settings& settings) {
  const Deadline deadline = deadline_of(call);
  const auto servers = directory.servers();
  std::size_t unchecked = servers.size();
  Report report;
  for (Server* server : servers) {
    check_server(report, *server, settings, deadline.share(unchecked--), call.now());
  }
  return report.answer();
}

}  // namespace logond::ldap
