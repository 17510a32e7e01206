#include "plugins/kerberos-spnego/kdc_order.hpp"

#include <algorithm>
#include <array>
#include <mutex>
#include <new>
#include <span>
#include <string_view>

namespace logond::kerberos {
namespace {

struct Preferences {
  std::mutex mutex;
  FirstKdcs first;
};

// Never destroyed, since a thread that was left behind may use it while the process exits.
Preferences& preferences() {
  static auto* const instance = new Preferences;
  return *instance;
}

// Without the null pointer that ends it.
template <typename Text>
std::span<Text> items_of(Text* list) {
  std::size_t count = 0;
  while (list != nullptr && list[count] != nullptr) {
    ++count;
  }
  return {list, count};
}

bool names_kdcs_of(std::span<const char* const> path, std::string_view realm) {
  return std::ranges::equal(path, std::array<std::string_view, 3>{"realms", realm, "kdc"});
}

}  // namespace

FirstKdcs preferred_kdcs() {
  const std::lock_guard lock(preferences().mutex);
  return preferences().first;
}

void prefer_kdc(const std::string& realm, const std::string& kdc) {
  const std::lock_guard lock(preferences().mutex);
  preferences().first[realm] = kdc;
}

std::vector<std::string> kdcs_in(const Profile& profile, const std::string& realm) {
  const std::array<const char*, 4> path{"realms", realm.c_str(), "kdc", nullptr};
  char** values = nullptr;
  if (profile_get_values(profile.get(), path.data(), &values) != 0) {
    return {};
  }
  const std::unique_ptr<char*, decltype(&profile_free_list)> owned(values, profile_free_list);
  const auto kdcs = items_of(values);
  return {kdcs.begin(), kdcs.end()};
}

ReorderedProfile::ReorderedProfile(Profile original, FirstKdcs first)
    : original_(std::move(original)), first_(std::move(first)), view_(nullptr, profile_release) {
  profile_vtable table{
      .minor_ver = 1, .get_values = get_values, .free_values = [](void*, char** values) {
        profile_free_list(values);
      }};
  profile_t view = nullptr;
  if (profile_init_vtable(&table, this, &view) != 0) {
    throw std::bad_alloc();
  }
  view_.reset(view);
}

long ReorderedProfile::get_values(void* self, const char* const* names, char*** values) noexcept {
  const auto& profile = *static_cast<const ReorderedProfile*>(self);
  if (const long error = profile_get_values(profile.original_.get(), names, values)) {
    return error;
  }
  for (const auto& [realm, first] : profile.first_) {
    if (names_kdcs_of(items_of(names), realm)) {
      const auto kdcs = items_of(*values);
      std::ranges::rotate(kdcs, std::find(kdcs.begin(), kdcs.end(), first));
    }
  }
  return 0;
}

}  // namespace logond::kerberos
