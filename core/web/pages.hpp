// Turns a template into a response, with the headers that keep a page safe.
#pragma once

#include "core/web/browser.hpp"
#include "core/web/templates.hpp"

namespace logond::web {

struct Page {
  std::string name;  // Of its template.
  std::string title;
  unsigned status = 200;  // From 400 on, the page shows the request's id.
  PageData data;
  bool has_form = false;
  bool form_leads_away = false;  // Posting it may end in a redirect to another site.
  bool has_script = false;
};

class Pages {
 public:
  Pages(const Site& site, const Browser& browser);

  http::Response show(const http::Request& request, Page page) const;

  // A page that only says something, and offers the way to the sign-in page.
  http::Response message(const http::Request& request, unsigned status, std::string title,
                         std::string text) const;

  // Logs the error, and tells the user only that the service is unavailable.
  http::Response unavailable(const http::Request& request, const Error& error) const;

 private:
  const Site& site_;
  const Browser& browser_;
  std::string style_version_;
};

}  // namespace logond::web
