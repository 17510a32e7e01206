#include "plugins/ldap/filter.hpp"

#include <algorithm>
#include <cctype>

#include "support/encoding.hpp"
#include "support/strings.hpp"

namespace logond::ldap {
namespace {

constexpr auto npos = std::string_view::npos;

bool is_letter_or_digit(char character) {
  return std::isalnum(static_cast<unsigned char>(character)) != 0;
}

bool is_hex_digit(char character) {
  return std::isxdigit(static_cast<unsigned char>(character)) != 0;
}

bool is_value(std::string_view text) {
  for (auto at = text.find('\\'); at != npos; at = text.find('\\', at + 1)) {
    if (at + 2 >= text.size() || !is_hex_digit(text[at + 1]) || !is_hex_digit(text[at + 2])) {
      return false;
    }
  }
  return text.find_first_of(std::string_view("(\0", 2)) == npos && text.find("**") == npos;
}

// What stands between the parentheses of "(uid=a*)", "(age>=5)" or "(cn:caseExactMatch:=A)".
bool is_comparison(std::string_view text) {
  const auto sign = text.find('=');
  if (sign == npos || sign == 0) {
    return false;
  }
  const bool plain = std::string_view("~<>:").find(text[sign - 1]) == npos;
  const std::string_view left = text.substr(0, plain ? sign : sign - 1);
  const std::string_view value = text.substr(sign + 1);
  if (!is_value(value) || (!plain && value.find('*') != npos)) {
    return false;
  }
  if (text[sign - 1] != ':') {
    return is_attribute_name(left);
  }
  const auto names = split(left.substr(left.starts_with(':') ? 1 : 0), ':');
  return std::all_of(names.begin(), names.end(), is_attribute_name);
}

bool skip(std::string_view& text, char expected) {
  const bool found = text.starts_with(expected);
  text.remove_prefix(found ? 1 : 0);
  return found;
}

// Filters that are written over several lines have blanks between their parts; libldap allows it.
void skip_blanks(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
}

// Removes one filter from the front of the text. libldap's own parser is private.
bool skip_filter(std::string_view& text) {
  if (!skip(text, '(')) {
    return false;
  }
  const bool negation = skip(text, '!');
  if (negation || skip(text, '&') || skip(text, '|')) {
    skip_blanks(text);
    do {
      if (!skip_filter(text)) {
        return false;
      }
      skip_blanks(text);
    } while (!negation && text.starts_with('('));
    return skip(text, ')');
  }
  const std::string_view comparison = text.substr(0, text.find(')'));
  text.remove_prefix(comparison.size());
  return is_comparison(comparison) && skip(text, ')');
}

}  // namespace

std::string escape_value(std::string_view bytes) {
  std::string escaped;
  for (const char byte : bytes) {
    if (is_letter_or_digit(byte) || std::string_view("=,.-_@").find(byte) != npos) {
      escaped += byte;
    } else {
      escaped += "\\" + to_hex({&byte, 1});
    }
  }
  return escaped;
}

std::string equals(std::string_view attribute, std::string_view value) {
  return "(" + std::string(attribute) + "=" + escape_value(value) + ")";
}

std::string all_of(const std::vector<std::string>& filters) {
  return "(&" + join(filters, "") + ")";
}

std::string any_of(const std::vector<std::string>& filters) {
  return "(|" + join(filters, "") + ")";
}

std::string with_username(std::string_view pattern, std::string_view username) {
  std::string filter;
  for (auto at = pattern.find(username_placeholder); at != npos;
       at = pattern.find(username_placeholder)) {
    filter += pattern.substr(0, at);
    filter += escape_value(username);
    pattern.remove_prefix(at + username_placeholder.size());
  }
  return filter += pattern;
}

// A star in place of the name would be no filter in "(uid:caseExactMatch:=*)", so the whole
// comparison becomes a test that the attribute is present.
std::string with_any_username(std::string_view pattern) {
  std::string filter;
  for (auto at = pattern.find(username_placeholder); at != npos;
       at = pattern.find(username_placeholder)) {
    const auto start = pattern.rfind('(', at) + 1;
    const auto end = pattern.find_first_of("=~<>:", start);
    filter += pattern.substr(0, end);
    filter += end == start ? "objectClass=*" : "=*";
    pattern.remove_prefix(pattern.find(')', at));
  }
  return filter += pattern;
}

bool is_filter(std::string_view text) {
  return skip_filter(text) && text.empty();
}

bool is_attribute_name(std::string_view text) {
  const auto is_allowed = [](char character) {
    return is_letter_or_digit(character) || std::string_view("-.;").find(character) != npos;
  };
  return !text.empty() && is_letter_or_digit(text.front()) &&
         std::all_of(text.begin(), text.end(), is_allowed);
}

}  // namespace logond::ldap
