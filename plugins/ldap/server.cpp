#include "plugins/ldap/server.hpp"

namespace logond::ldap {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t most_idle = 32;

// Firewalls and load balancers commonly forget a quiet connection after four minutes or more.
constexpr Duration longest_idle = 3min;

constexpr Duration longest_ping = 1s;

bool answers(Connection& connection, Deadline deadline) {
  try {
    connection.set_deadline(deadline);
    connection.ping();
    return true;
  } catch (const ServerFailure&) {
    return false;
  }
}

bool demands_tls(const Status& status) {
  return status.code == LDAP_STRONG_AUTH_REQUIRED || status.code == LDAP_CONFIDENTIALITY_REQUIRED;
}

bool names_account_state(const Status& status) {
  const WindowsError error = status.windows_error;
  return status.code == LDAP_INVALID_CREDENTIALS && error != WindowsError::none &&
         error != WindowsError::logon_failure && error != WindowsError::no_such_user;
}

}  // namespace

Server::Server(const Endpoint& endpoint, const DirectorySettings& settings, TlsContext& tls)
    : endpoint_(&endpoint),
      settings_(&settings),
      tls_(&tls),
      resolver_(endpoint.host, endpoint.port) {}

std::unique_ptr<Connection> Server::take(Purpose purpose, Deadline deadline) {
  // Only a round trip reveals a connection that has gone silent, and finding that out with a
  // password would be too late: it could not be sent again.
  if (auto idle = take_idle(purpose)) {
    if (answers(*idle, deadline.share(3).at_most(longest_ping))) {
      return idle;
    }
    // The others are likely to be dead too, and each would cost the same wait.
    drop_idle();
  }
  auto connection = connect(deadline);
  encrypt(*connection);
  if (purpose == Purpose::search) {
    bind_service(*connection, *settings_);
  } else {
    connection->ping();
  }
  return connection;
}

void Server::give_back(Purpose purpose, std::unique_ptr<Connection> connection) {
  const std::lock_guard lock(mutex_);
  auto& idle = pool(purpose);
  idle.push_back({std::move(connection), Deadline(longest_idle)});
  if (idle.size() > most_idle) {
    idle.pop_front();
  }
}

std::unique_ptr<Connection> Server::connect(Deadline deadline) {
  deadline = deadline.at_most(settings_->connect_timeout);
  Socket socket = Socket::connect(resolver_.resolve(deadline), deadline);
  return std::make_unique<Connection>(std::move(socket), deadline);
}

void Server::encrypt(Connection& connection) {
  if (endpoint_->encryption == Encryption::start_tls) {
    const Status status = connection.request_tls();
    if (status.code != LDAP_SUCCESS) {
      throw ServerFailure("start_tls_refused", "StartTLS was refused with " + status.describe(),
                          "give the server a certificate, or use its ldaps:// port");
    }
  }
  if (endpoint_->encryption != Encryption::none) {
    connection.start_tls(*tls_, endpoint_->host);
  }
}

std::deque<Server::Idle>& Server::pool(Purpose purpose) {
  return purpose == Purpose::search ? search_pool_ : bind_pool_;
}

std::unique_ptr<Connection> Server::take_idle(Purpose purpose) {
  const std::lock_guard lock(mutex_);
  auto& idle = pool(purpose);
  while (!idle.empty() && idle.front().expiry.passed()) {
    idle.pop_front();
  }
  if (idle.empty()) {
    return nullptr;
  }
  auto connection = std::move(idle.back().connection);
  idle.pop_back();
  return connection;
}

void Server::drop_idle() {
  const std::lock_guard lock(mutex_);
  search_pool_.clear();
  bind_pool_.clear();
}

void bind_service(Connection& connection, const DirectorySettings& settings) {
  // In LDAP 3 a connection is anonymous until it binds.
  if (settings.bind_dn.empty()) {
    connection.ping();
    return;
  }
  const PasswordResult result = connection.bind(settings.bind_dn, settings.bind_password);
  const std::string operation = "the bind as " + settings.bind_dn;
  const char* renew = "have the service account enabled or unlocked, or its password renewed";
  if (result.policy_error != PP_noError) {
    const std::string reason = ldap_passwordpolicy_err2txt(result.policy_error);
    throw ServerFailure("service_bind_failed", operation + " failed: " + reason, renew);
  }
  const Status& status = result.status;
  if (demands_tls(status) || status.code == LDAP_BUSY || status.code == LDAP_UNAVAILABLE) {
    throw unexpected_result(operation, status);
  }
  if (status.code != LDAP_SUCCESS) {
    throw ServerFailure("service_bind_failed", operation + " failed with " + status.describe(),
                        names_account_state(status) ? renew : "check bind_dn and bind_password");
  }
}

ServerFailure unexpected_result(const std::string& operation, const Status& status) {
  const std::string problem = operation + " failed with " + status.describe();
  if (demands_tls(status)) {
    return {"tls_required", problem, "use ldaps:// or set start_tls"};
  }
  return {"server_error", problem, "see the server's log"};
}

void require_success(const Status& status, const std::string& setting, const std::string& base) {
  const std::string where = setting + " \"" + base + "\"";
  switch (status.code) {
    case LDAP_SUCCESS:
      return;
    case LDAP_NO_SUCH_OBJECT:
    case LDAP_INVALID_DN_SYNTAX:
      // Servers give the same answer for an entry that the searcher may not see.
      throw ServerFailure("base_not_found", where + " was not found",
                          "correct it, or set a bind_dn that may read it");
    case LDAP_REFERRAL:
      throw ServerFailure("base_not_found", where + " is on another server",
                          "correct it, or put that server in urls or referrals.urls");
    case LDAP_INSUFFICIENT_ACCESS:
    case LDAP_INAPPROPRIATE_AUTH:
    case LDAP_OPERATIONS_ERROR:
    case LDAP_UNWILLING_TO_PERFORM:
      throw ServerFailure("search_refused",
                          "the search of " + where + " was refused with " + status.describe(),
                          "set a bind_dn that may search it");
    default:
      throw unexpected_result("the search of " + where, status);
  }
}

}  // namespace logond::ldap
