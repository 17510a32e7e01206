// Builds and checks search filters in the text form of RFC 4515.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace logond::ldap {

inline constexpr std::string_view username_placeholder = "{username}";

// Any bytes, as a value that matches only itself.
std::string escape_value(std::string_view bytes);

// "(attribute=value)", with the value escaped.
std::string equals(std::string_view attribute, std::string_view value);

std::string all_of(const std::vector<std::string>& filters);
std::string any_of(const std::vector<std::string>& filters);

std::string with_username(std::string_view pattern, std::string_view username);

// Matches every entry that the pattern, which must be a filter, could find with some name.
std::string with_any_username(std::string_view pattern);

bool is_filter(std::string_view text);
bool is_attribute_name(std::string_view text);

}  // namespace logond::ldap
