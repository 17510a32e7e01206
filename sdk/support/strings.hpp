// Small operations on ASCII text. Bytes above 127 pass through unchanged.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace logond {

// Removes spaces, tabs and line ends from both ends.
std::string_view trim(std::string_view text);

// Keeps empty parts, so there is always one more part than separators.
std::vector<std::string_view> split(std::string_view text, char separator);

std::string join(const std::vector<std::string>& parts, std::string_view separator);

bool contains(const std::vector<std::string>& texts, std::string_view wanted);

std::string to_lower(std::string_view text);

bool equal_ignoring_case(std::string_view left, std::string_view right);

}  // namespace logond
