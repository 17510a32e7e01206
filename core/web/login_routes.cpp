// Showing the sign-in page, unless the browser can sign in without it.
#include <boost/json/serialize.hpp>

#include "core/oauth/metadata.hpp"
#include "core/web/challenge.hpp"
#include "core/web/replies.hpp"
#include "core/web/wording.hpp"
#include "support/strings.hpp"

namespace logond::web {
namespace {

std::string notice_for(const Context& context, const LoginRequest& login, const Visit& visit,
                       const http::Parameters& query) {
  if (query.get("notice") == "password_set") {
    return "Your password is set. Sign in with it now.";
  }
  if (visit.live && !login.link.return_to.empty()) {
    return login.takes(context, visit.live->session.provider)
               ? "This application asks you to sign in again."
               : "You cannot go there as " + visit.live->account.profile.username +
                     ". Sign in with another account.";
  }
  return visit.ended ? word_ending(visit.ended->session.end_reason).text : "";
}

Texts texts_for(const Context& context, const LoginRequest& login, const Visit& visit,
                const http::Parameters& query) {
  const bool offers_home = visit.live && login.link.return_to.empty();
  return {{"username", login.hinted_username},
          {"notice", notice_for(context, login, visit, query)},
          {"signed_in_as", offers_home ? visit.live->account.profile.username : ""}};
}

http::Response show_login(const Context& context, const http::Request& request) {
  // UAA's clients ask here how to sign in.
  if (wants_json(request)) {
    return reply(200, "application/json", oauth::server_info(context.issuer));
  }
  const http::Parameters query = http::query_of(request);
  const auto login = LoginRequest::read(context, request, query);
  const auto visit = context.browser.visit(request);
  if (!login || !visit) {
    return visit ? unknown_client(context, request)
                 : context.pages.unavailable(request, visit.error());
  }
  const bool is_in = visit->live && login->takes(context, visit->live->session.provider);
  if (is_in && !login->link.return_to.empty() && !login->link.is_forced) {
    return redirect(login->link.return_to);
  }
  // Someone who has just set a password means to use it.
  if (is_in || query.has("notice")) {
    return login_page(context, request, *login, 200, texts_for(context, *login, *visit, query));
  }
  const Challenge challenge(context, request, *login, *visit);
  return challenge.signed_in() != nullptr
             ? challenge.finish(redirect(login->destination(context)))
             : challenge.form(texts_for(context, *login, *visit, query));
}

// A link starts a challenge, which can only sign the visitor in as themselves. For any other
// provider it shows the page, or another site could swap a visitor's session for a guest's.
http::Response start_with_provider(const Context& context, const http::Request& request) {
  const std::string name = provider_in(request);
  const auto login = LoginRequest::read(context, request, http::query_of(request));
  if (!login || !contains(login->providers, name)) {
    return context.pages.message(request, 404, "Page not found",
                                 "There is no such way to sign in here.");
  }
  if (!find_provider(context.tenant.providers, name)->challenges()) {
    LoginLink link = login->link;
    link.login_hint = boost::json::serialize(boost::json::object{{"origin", name}});
    return redirect(context.site.location(link.route()));
  }
  const auto visit = context.browser.visit(request);
  if (!visit) {
    return context.pages.unavailable(request, visit.error());
  }
  const Challenge challenge(context, request, *login, *visit, name);
  return challenge.signed_in() != nullptr ? challenge.finish(redirect(login->destination(context)))
                                          : challenge.form({});
}

}  // namespace

void add_login_routes(Routes& routes) {
  routes.blocking_if("GET", "/login", has_challenge, show_login);
  routes.blocking_if("GET", "/login/*", has_challenge, start_with_provider);
}

}  // namespace logond::web
