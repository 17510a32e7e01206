// libkrb5 tries a realm's KDCs in the order of krb5.conf, and waits a second for each silent one in
// every exchange. This shows it krb5.conf with the KDC that last answered best at the front.
#pragma once

#include <krb5.h>
#include <profile.h>

#include <map>
#include <memory>
#include <string>
#include <type_traits>
#include <vector>

namespace logond::kerberos {

using Profile = std::unique_ptr<std::remove_pointer_t<profile_t>, decltype(&profile_release)>;

// For a realm, the value of one of its kdc lines.
using FirstKdcs = std::map<std::string, std::string>;

// These are the process's, as krb5.conf is. Both are safe on any thread.
FirstKdcs preferred_kdcs();
void prefer_kdc(const std::string& realm, const std::string& kdc);

// Empty for a realm that is found through DNS.
std::vector<std::string> kdcs_in(const Profile& profile, const std::string& realm);

// It must outlive each context that is made from it.
class ReorderedProfile {
 public:
  ReorderedProfile(Profile original, FirstKdcs first);
  ReorderedProfile(const ReorderedProfile&) = delete;
  ReorderedProfile& operator=(const ReorderedProfile&) = delete;

  profile_t get() const { return view_.get(); }

 private:
  static long get_values(void* self, const char* const* names, char*** values) noexcept;

  Profile original_;
  FirstKdcs first_;
  Profile view_;
};

}  // namespace logond::kerberos
