#include "core/host/curl.hpp"

#include <dlfcn.h>

#include <fmt/core.h>

namespace logond::host {
namespace {

template <typename Function>
bool bind(void* library, const char* name, Function& function) {
  function = reinterpret_cast<Function>(dlsym(library, name));
  return function != nullptr;
}

Result<Curl> load() {
  void* library = dlopen("libcurl.so.4", RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
  Curl api{};
  decltype(&curl_global_init) global_init = nullptr;
  const bool complete = library != nullptr && bind(library, "curl_global_init", global_init) &&
                        bind(library, "curl_easy_init", api.easy_init) &&
                        bind(library, "curl_easy_cleanup", api.easy_cleanup) &&
                        bind(library, "curl_easy_setopt", api.easy_setopt) &&
                        bind(library, "curl_easy_perform", api.easy_perform) &&
                        bind(library, "curl_easy_getinfo", api.easy_getinfo) &&
                        bind(library, "curl_easy_strerror", api.easy_strerror) &&
                        bind(library, "curl_slist_append", api.slist_append) &&
                        bind(library, "curl_slist_free_all", api.slist_free_all);
  if (!complete) {
    return Error{"fetch_failed", fmt::format("cannot load libcurl: {}", dlerror())};
  }
  if (global_init(CURL_GLOBAL_DEFAULT) != CURLE_OK) {
    return Error{"fetch_failed", "libcurl could not be initialised"};
  }
  return api;
}

}  // namespace

const Result<Curl>& curl() {
  static const Result<Curl> loaded = load();
  return loaded;
}

}  // namespace logond::host
