// What the name service switch (NSS) knows of a user. For a process with one thread.
// Both functions throw std::system_error if NSS fails, which is not the same as not knowing.
#pragma once

#include <string>
#include <vector>

namespace logond::pam {

struct SystemUser {
  std::string username;
  std::string full_name;
  std::vector<std::string> groups;
};

// The name as NSS spells it, or as given if NSS does not know it.
std::string canonical_name(const std::string& name);

// A user whom NSS does not know has only the name that was given.
SystemUser describe_user(const std::string& name);

}  // namespace logond::pam
