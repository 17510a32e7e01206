// One LDAP connection, used by one thread at a time. Whatever the server answers is returned as a
// value. If no answer comes by the deadline an operation throws ServerFailure, as do all after it.
#pragma once

#include <ldap.h>

#include <string>
#include <string_view>
#include <vector>

#include "plugins/ldap/entry.hpp"
#include "plugins/ldap/owned.hpp"
#include "plugins/ldap/transport.hpp"

namespace logond::ldap {

struct Status {
  int code = LDAP_OTHER;
  std::string message;

  // Such as "result 49 (Invalid credentials)", with the server's message.
  std::string describe() const;
};

struct BindResult {
  Status status;
  LDAPPasswordPolicyError policy_error = PP_noError;
  bool grace_login = false;  // The password has expired, and the server let it pass this time.
};

struct Search {
  std::string base;
  int scope = LDAP_SCOPE_SUBTREE;
  std::string filter = "(objectClass=*)";
  std::vector<std::string> attributes = {LDAP_NO_ATTRS};
  int size_limit = 0;  // 0: as many as the server gives.
  int page_size = 0;   // 0: not paged.
};

struct SearchResult {
  Status status;
  std::vector<Entry> entries;  // References to other servers are left out.
};

class Connection {
 public:
  Connection(Socket socket, Deadline deadline);
  ~Connection();

  // For all operations from now on.
  void set_deadline(Deadline deadline) { transport_.set_deadline(deadline); }

  // Begins TLS at once, as on an ldaps:// port or after request_tls.
  void start_tls(TlsContext& context, const std::string& host);
  const std::optional<TlsSession>& tls() const { return transport_.tls(); }

  // The StartTLS operation.
  Status request_tls();

  // A simple bind, with the password policy control. The password must not be empty.
  BindResult bind(const std::string& dn, std::string_view password);

  // With a page size, fetches every page; the status is the last one's.
  SearchResult search(const Search& search);

  // A round trip that any server answers, in any state of binding.
  void ping();

 private:
  struct Reply;

  static void unbind(LDAP* handle);

  template <typename Send>
  Reply exchange(int reply_type, Send send);
  Reply search_page(const Search& search, std::string cookie);
  std::string next_cookie(const Reply& reply);
  Entry read_entry(LDAPMessage* message);
  void check(int code);

  Transport transport_;
  Owned<LDAP, unbind> handle_;
  bool broken_ = false;
};

}  // namespace logond::ldap
