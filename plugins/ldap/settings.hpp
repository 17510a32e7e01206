// A provider's configuration, checked for all that its schema in manifest.json cannot say.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <logond/requests.hpp>

#include "plugins/ldap/deadline.hpp"
#include "plugins/ldap/subject.hpp"

namespace logond::ldap {

enum class Encryption { none, ldaps, start_tls };

struct Endpoint {
  std::string url;
  std::string host;
  int port = 0;
  Encryption encryption = Encryption::ldaps;

  // Judged by the host's spelling, without a lookup.
  bool is_loopback() const;
};

struct DirectorySettings {
  std::vector<Endpoint> endpoints;
  std::string ca_file;
  std::string bind_dn;  // Empty for anonymous searches.
  std::string bind_password;
  Duration connect_timeout{};
  Duration retry_after{};
};

struct UserSettings {
  std::string base;
  std::string filter;
  std::string username_attribute;
  std::string email_attribute;
  std::string name_attribute;
  std::string subject_attribute;
  SubjectFormat subject_format = SubjectFormat::text;
};

struct GroupSettings {
  std::string base;
  std::string filter;
  std::vector<std::string> member_attributes;
  std::string name_attribute;
  bool posix = false;
  bool nested = false;
  int max_depth = 0;
  int page_size = 0;
};

struct Settings {
  DirectorySettings directory;
  UserSettings users;
  std::optional<GroupSettings> groups;
};

// Throws sdk::SettingsError, with every problem at once. Uses no network.
Settings read_settings(const sdk::Setup& setup);

}  // namespace logond::ldap
