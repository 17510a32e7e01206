// A directory entry as a search returned it, and how to read names from it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <logond/values.hpp>

namespace logond::ldap {

struct Entry {
  std::string dn;
  sdk::Pairs attributes;  // A pair for each value. Values are bytes, and need not be text.

  // Attribute names are compared without regard to case.
  std::vector<std::string> values(std::string_view attribute) const;

  // These two are empty if there is no value.
  std::string first_value(std::string_view attribute) const;

  // The value that the entry's DN is made from, or else the least: LDAP promises no order, and a
  // name must be the same from every replica.
  std::string naming_value(std::string_view attribute) const;
};

bool is_dn(const std::string& text);

// The attributes and unescaped values of a DN's first part. Empty if it is no DN.
sdk::Pairs first_rdn(const std::string& dn);

}  // namespace logond::ldap
