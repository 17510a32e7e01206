// The little of DER that Negotiate tokens need: one-byte tags and definite lengths. Every view
// points into the bytes that were given.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace logond::kerberos::der {

using Tag = std::uint8_t;

constexpr Tag octets = 0x04;
constexpr Tag oid = 0x06;
constexpr Tag enumerated = 0x0a;
constexpr Tag sequence = 0x30;

constexpr Tag application(int number) {
  return static_cast<Tag>(0x60 + number);
}

constexpr Tag field(int number) {
  return static_cast<Tag>(0xa0 + number);
}

// Reads elements one after another. What is absent or malformed reads as empty, as does everything
// inside it, so a whole path can be followed and only its end checked.
class Reader {
 public:
  explicit Reader(std::string_view bytes) : rest_(bytes) {}

  // The content of the next element, which is consumed only if it has this tag.
  Reader take(Tag tag);

  // The content of a numbered field of a sequence, past the fields with lower numbers.
  Reader take_field(int number);

  std::string_view rest() const { return rest_; }

 private:
  std::string_view rest_;
};

std::string wrap(Tag tag, std::string_view content);

}  // namespace logond::kerberos::der
