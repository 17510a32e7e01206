// Between the value of the subject attribute, which may be binary, and the subject, which is text.
// Accounts are keyed by subjects, so a format's spelling must never change.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace logond::ldap {

enum class SubjectFormat {
  text,
  hex,
  guid,  // Sixteen bytes, spelled as Active Directory's tools spell them.
};

// Both give nothing for what is empty or does not fit the format.
std::optional<std::string> to_subject(std::string_view value, SubjectFormat format);
std::optional<std::string> from_subject(std::string_view subject, SubjectFormat format);

}  // namespace logond::ldap
