#include "core/web/remote_headers.hpp"

#include <functional>

#include "support/encoding.hpp"
#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace logond::web {
namespace {

// By default nginx has 4 KiB for all the headers of a reply.
constexpr std::size_t most_group_bytes = 2048;
constexpr std::size_t longest_email = 320;

// Only what would break the list or the header is escaped, so that most names compare as they are.
std::string escape_group(std::string_view group) {
  std::string escaped;
  for (const char letter : group) {
    const bool is_plain = letter != ',' && letter != '%' && letter != '\x7f' &&
                          static_cast<unsigned char>(letter) >= ' ';
    // Readers of a list trim its items, and " admins" is not "admins".
    const bool would_be_trimmed = letter == ' ' && trim(group) != group;
    escaped +=
        is_plain && !would_be_trimmed ? std::string(1, letter) : percent_encode({&letter, 1});
  }
  return escaped;
}

// False if they do not all fit.
bool append_groups(std::string& list, const std::vector<std::string>& groups,
                   const GroupTest& is_wanted) {
  for (const std::string& group : groups) {
    if (!is_wanted(group)) {
      continue;
    }
    const std::string item = (list.empty() ? "" : ",") + escape_group(group);
    if (list.size() + item.size() > most_group_bytes) {
      return false;
    }
    list += item;
  }
  return true;
}

void add_groups(http::Fields& headers, const std::vector<std::string>& groups,
                const GroupTest& is_favoured) {
  std::string list;
  if (!append_groups(list, groups, [](const std::string&) { return true; })) {
    list.clear();
    append_groups(list, groups, is_favoured);
    append_groups(list, groups, std::not_fn(is_favoured));
    headers.emplace_back("Remote-Groups-Truncated", "true");
  }
  headers.emplace_back("Remote-Groups", std::move(list));
}

}  // namespace

void add_user_headers(http::Fields& headers, const store::Account& account,
                      const GroupTest& is_favoured) {
  const std::string& email = account.profile.email;
  headers.emplace_back("Remote-User", account.handle);
  headers.emplace_back("Remote-Id", account.id);
  headers.emplace_back("Remote-Origin", account.profile.provider);
  headers.emplace_back("Remote-Email",
                       email.size() <= longest_email && is_single_line(email) ? email : "");
  add_groups(headers, account.profile.groups, is_favoured);
}

void add_client_headers(http::Fields& headers, const std::string& client_id) {
  const std::string handle = std::string(store::client_handle_prefix) + client_id;
  headers.insert(headers.end(), {{"Remote-User", handle},
                                 {"Remote-Id", handle},
                                 {"Remote-Origin", ""},
                                 {"Remote-Email", ""},
                                 {"Remote-Groups", ""}});
}

}  // namespace logond::web
