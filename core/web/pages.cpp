#include "core/web/pages.hpp"

#include "core/base/crypto.hpp"
#include "core/base/log.hpp"
#include "core/web/replies.hpp"
#include "core/web/wording.hpp"
#include "support/encoding.hpp"

namespace logond::web {
namespace {

void add_security_headers(http::Fields& headers, const Page& page, bool is_secure) {
  std::string policy =
      "default-src 'none'; style-src 'self'; img-src 'self'; base-uri 'none'; "
      "frame-ancestors 'none'";
  // Chromium holds every redirect after a post to form-action, and where an application sends the
  // browser next cannot be known here.
  if (!page.form_leads_away) {
    policy += "; form-action 'self'";
  }
  if (page.has_script) {
    policy += "; script-src 'self'";
  }
  headers.emplace_back("Content-Security-Policy", std::move(policy));
  headers.emplace_back("X-Frame-Options", "DENY");
  // Keeps a reset link from other sites. With "no-referrer", our own forms would post "Origin:
  // null".
  headers.emplace_back("Referrer-Policy", "same-origin");
  if (is_secure) {
    headers.emplace_back("Strict-Transport-Security", "max-age=31536000");
  }
}

}  // namespace

Pages::Pages(const Site& site, const Browser& browser)
    : site_(site),
      browser_(browser),
      style_version_(to_hex(digest(*find_asset("static/style.css"))).substr(0, 8)) {}

http::Response Pages::show(const http::Request& request, Page page) const {
  http::Response response = reply(page.status, "text/html; charset=utf-8", "");
  add_security_headers(response.headers, page, site_.is_secure());
  Texts& texts = page.data.texts;
  texts["title"] = page.title;
  texts["base"] = site_.base_path();
  texts["style_version"] = style_version_;
  if (page.status >= 400) {
    texts["request_id"] = request.id;
  }
  if (page.has_form) {
    texts["csrf"] = browser_.form_token(request, response.headers);
  }
  response.body = render_page(page.name, page.data);
  return response;
}

http::Response Pages::message(const http::Request& request, unsigned status, std::string title,
                              std::string text) const {
  return show(request, {"message", std::move(title), status, {{{"text", std::move(text)}}}});
}

http::Response Pages::unavailable(const http::Request& request, const Error& error) const {
  log::error("request {}: {} ({})", request.id, error.message, error.code);
  const Wording wording = word_refusal(logon::Refusal::from(error));
  return message(request, wording.status, wording.title, wording.text);
}

}  // namespace logond::web
