#include "plugins/ldap/subject.hpp"

#include <algorithm>
#include <charconv>

#include "support/encoding.hpp"
#include "support/unicode.hpp"

namespace logond::ldap {
namespace {

constexpr std::size_t guid_size = 16;

// A GUID is stored with its first three fields little-endian.
std::string swap_guid_fields(std::string bytes) {
  std::reverse(bytes.begin(), bytes.begin() + 4);
  std::reverse(bytes.begin() + 4, bytes.begin() + 6);
  std::reverse(bytes.begin() + 6, bytes.begin() + 8);
  return bytes;
}

// Lenient: from_subject checks the result by encoding it again.
std::string read_hex(std::string digits) {
  std::erase(digits, '-');
  std::string bytes;
  for (std::size_t at = 0; at + 1 < digits.size(); at += 2) {
    unsigned char byte = 0;
    std::from_chars(digits.data() + at, digits.data() + at + 2, byte, 16);
    bytes += static_cast<char>(byte);
  }
  return bytes;
}

}  // namespace

std::optional<std::string> to_subject(std::string_view value, SubjectFormat format) {
  if (value.empty()) {
    return std::nullopt;
  }
  if (format == SubjectFormat::text && is_single_line(value)) {
    return std::string(value);
  }
  if (format == SubjectFormat::hex) {
    return to_hex(value);
  }
  if (format == SubjectFormat::guid && value.size() == guid_size) {
    return format_uuid(swap_guid_fields(std::string(value)));
  }
  return std::nullopt;
}

std::optional<std::string> from_subject(std::string_view subject, SubjectFormat format) {
  std::string value(subject);
  if (format != SubjectFormat::text) {
    value = read_hex(value);
  }
  if (format == SubjectFormat::guid && value.size() == guid_size) {
    value = swap_guid_fields(value);
  }
  if (to_subject(value, format) != subject) {
    return std::nullopt;
  }
  return value;
}

}  // namespace logond::ldap
