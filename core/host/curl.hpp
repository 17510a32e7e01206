// libcurl, loaded on first use. With the thirty libraries that it needs it would otherwise add to
// the start-up time and memory of every server, most of which never fetch anything.
#pragma once

#include <curl/curl.h>

#include "core/base/result.hpp"

namespace logond::host {

struct Curl {
  decltype(&curl_easy_init) easy_init;
  decltype(&curl_easy_cleanup) easy_cleanup;
  decltype(&curl_easy_setopt) easy_setopt;
  decltype(&curl_easy_perform) easy_perform;
  decltype(&curl_easy_getinfo) easy_getinfo;
  decltype(&curl_easy_strerror) easy_strerror;
  decltype(&curl_slist_append) slist_append;
  decltype(&curl_slist_free_all) slist_free_all;
};

const Result<Curl>& curl();

}  // namespace logond::host
