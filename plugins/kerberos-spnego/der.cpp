#include "plugins/kerberos-spnego/der.hpp"

namespace logond::kerberos::der {
namespace {

constexpr std::size_t long_form = 0x80;
constexpr std::size_t longest_length = 4;

std::size_t unsigned_number(std::string_view bytes) {
  std::size_t value = 0;
  for (const char byte : bytes) {
    value = value << 8 | static_cast<unsigned char>(byte);
  }
  return value;
}

}  // namespace

Reader Reader::take(Tag tag) {
  if (rest_.size() < 2 || static_cast<Tag>(rest_[0]) != tag) {
    return Reader({});
  }
  std::size_t size = static_cast<unsigned char>(rest_[1]);
  std::string_view after = rest_.substr(2);
  rest_ = {};
  if (size >= long_form) {
    const std::size_t digits = size - long_form;
    if (digits == 0 || digits > longest_length || digits > after.size()) {
      return Reader({});
    }
    size = unsigned_number(after.substr(0, digits));
    after.remove_prefix(digits);
  }
  if (size > after.size()) {
    return Reader({});
  }
  rest_ = after.substr(size);
  return Reader(after.substr(0, size));
}

Reader Reader::take_field(int number) {
  for (int lower = 0; lower < number; ++lower) {
    take(field(lower));
  }
  return take(field(number));
}

std::string wrap(Tag tag, std::string_view content) {
  std::string length;
  for (std::size_t size = content.size(); size > 0 || length.empty(); size >>= 8) {
    length.insert(length.begin(), static_cast<char>(size & 0xff));
  }
  if (content.size() >= long_form) {
    length.insert(length.begin(), static_cast<char>(long_form + length.size()));
  }
  return static_cast<char>(tag) + length + std::string(content);
}

}  // namespace logond::kerberos::der
