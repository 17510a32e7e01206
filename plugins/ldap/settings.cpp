#include "plugins/ldap/settings.hpp"

#include <arpa/inet.h>
#include <ldap.h>

#include "plugins/ldap/entry.hpp"
#include "plugins/ldap/filter.hpp"
#include "plugins/ldap/owned.hpp"
#include "plugins/ldap/tls.hpp"
#include "support/strings.hpp"

namespace logond::ldap {
namespace {

constexpr int highest_port = 65535;

bool is_empty(const char* text) {
  return text == nullptr || *text == '\0';
}

std::string quote(const std::string& text) {
  return '"' + text + '"';
}

std::optional<Endpoint> parse_url(const std::string& url, bool start_tls) {
  LDAPURLDesc* parts = nullptr;
  if (url.find_first_of(" ,?@") != std::string::npos ||
      ldap_url_parse(url.c_str(), &parts) != LDAP_URL_SUCCESS) {
    return std::nullopt;
  }
  const Owned<LDAPURLDesc, ldap_free_urldesc> owner(parts);
  const std::string_view scheme = parts->lud_scheme;
  if ((scheme != "ldap" && scheme != "ldaps") || is_empty(parts->lud_host) ||
      !is_empty(parts->lud_dn) || parts->lud_port < 1 || parts->lud_port > highest_port) {
    return std::nullopt;
  }
  const Encryption on_plain_port = start_tls ? Encryption::start_tls : Encryption::none;
  return Endpoint{url, parts->lud_host, parts->lud_port,
                  scheme == "ldaps" ? Encryption::ldaps : on_plain_port};
}

// Reads each setting and notes what is wrong with it, so that all problems are reported together.
class Reader {
 public:
  explicit Reader(const sdk::Setup& setup) : setup_(&setup) {}

  Settings read() {
    Settings settings{.directory = directory(), .users = users()};
    if (setup_->has("groups.base")) {
      settings.groups = groups();
    }
    if (!problems_.empty()) {
      throw sdk::SettingsError(problems_);
    }
    return settings;
  }

 private:
  DirectorySettings directory() {
    DirectorySettings settings{.endpoints = endpoints(),
                               .ca_file = setup_->text("ca_file"),
                               .bind_dn = setup_->text("bind_dn"),
                               .bind_password = setup_->text("bind_password"),
                               .connect_timeout = duration("connect_timeout"),
                               .retry_after = duration("retry_after")};
    if (setup_->has("ca_file") && !holds_certificates(settings.ca_file)) {
      refuse("ca_file", "cannot read PEM certificates from " + quote(settings.ca_file));
    }
    if (!settings.bind_dn.empty() && settings.bind_password.empty()) {
      refuse(setup_->has("bind_password") ? "bind_password" : "bind_dn",
             "bind_dn needs a bind_password that is not empty, or the bind would be anonymous");
    }
    if (settings.bind_dn.empty() && setup_->has("bind_password")) {
      refuse("bind_password", "needs a bind_dn; leave out both to search anonymously");
    }
    return settings;
  }

  std::vector<Endpoint> endpoints() {
    std::vector<Endpoint> found;
    for (const std::string& url : setup_->list("urls")) {
      const auto endpoint = parse_url(url, setup_->flag("start_tls"));
      if (!endpoint) {
        // What precedes an "@" may be a password.
        refuse("urls", (url.find('@') == std::string::npos ? quote(url) : "a URL with an @") +
                           " is not of the form ldaps://HOST[:PORT] or ldap://HOST[:PORT]");
        continue;
      }
      if (endpoint->encryption == Encryption::none && !endpoint->is_loopback() &&
          !setup_->flag("allow_cleartext")) {
        refuse("urls", quote(url) + " would carry passwords unencrypted; use ldaps://, or set " +
                           "start_tls, or accept the risk with allow_cleartext");
      }
      found.push_back(*endpoint);
    }
    return found;
  }

  UserSettings users() {
    UserSettings settings{.base = dn("users.base"),
                          .filter = filter("users.filter"),
                          .username_attribute = attribute("attributes.username"),
                          .email_attribute = attribute("attributes.email"),
                          .name_attribute = attribute("attributes.name"),
                          .subject_attribute = attribute("attributes.subject"),
                          .subject_format = subject_format()};
    if (settings.filter.find(username_placeholder) == std::string::npos) {
      refuse("users.filter", "must contain {username}, as in (uid={username})");
    }
    return settings;
  }

  SubjectFormat subject_format() const {
    const std::string format = setup_->text("attributes.subject_format");
    const std::string name = to_lower(setup_->text("attributes.subject"));
    if (format == "guid" || (format.empty() && name == "objectguid")) {
      return SubjectFormat::guid;
    }
    if (format == "hex" || (format.empty() && name == "objectsid")) {
      return SubjectFormat::hex;
    }
    return SubjectFormat::text;
  }

  GroupSettings groups() {
    GroupSettings settings{.base = dn("groups.base"),
                           .filter = filter("groups.filter"),
                           .member_attributes = attributes("groups.member_attributes"),
                           .name_attribute = attribute("groups.name_attribute"),
                           .posix = setup_->flag("groups.posix"),
                           .nested = setup_->flag("groups.nested"),
                           .max_depth = static_cast<int>(setup_->number("groups.max_depth")),
                           .page_size = static_cast<int>(setup_->number("groups.page_size"))};
    // Other products put the member here, and such a filter would silently match no group.
    if (settings.filter.find("={") != std::string::npos) {
      refuse("groups.filter", "takes no placeholder; members are matched by member_attributes");
    }
    return settings;
  }

  Duration duration(const std::string& name) {
    const Duration value = setup_->duration(name);
    if (value <= Duration::zero() || value > std::chrono::hours(24)) {
      refuse(name, "must be more than zero and at most 24h");
    }
    return value;
  }

  std::string dn(const std::string& name) {
    std::string value = setup_->text(name);
    if (!is_dn(value)) {
      refuse(name, quote(value) + " is not a DN, such as ou=people,dc=example,dc=com");
    }
    return value;
  }

  std::string filter(const std::string& name) {
    std::string value(trim(setup_->text(name)));
    if (!is_filter(value)) {
      refuse(name, quote(value) + " is not an LDAP filter, such as (&(objectClass=a)(cn=b))");
    }
    return value;
  }

  std::vector<std::string> attributes(const std::string& name) {
    auto values = setup_->list(name);
    for (const std::string& value : values) {
      if (!is_attribute_name(value)) {
        refuse(name, quote(value) + " is not the name of an attribute");
      }
    }
    return values;
  }

  std::string attribute(const std::string& name) {
    const auto values = attributes(name);
    return values.empty() ? "" : values.front();
  }

  void refuse(const std::string& name, const std::string& problem) {
    problems_.emplace_back(name, problem);
  }

  const sdk::Setup* setup_;
  sdk::Pairs problems_;
};

}  // namespace

bool Endpoint::is_loopback() const {
  in_addr version4{};
  if (inet_pton(AF_INET, host.c_str(), &version4) == 1) {
    return ntohl(version4.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
  }
  in6_addr version6{};
  if (inet_pton(AF_INET6, host.c_str(), &version6) == 1) {
    return IN6_IS_ADDR_LOOPBACK(&version6);
  }
  return equal_ignoring_case(host, "localhost");
}

Settings read_settings(const sdk::Setup& setup) {
  return Reader(setup).read();
}

}  // namespace logond::ldap
