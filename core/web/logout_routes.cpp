// Signing out. A GET only asks, since any other site can make a browser send one.
#include "core/web/context.hpp"
#include "core/web/replies.hpp"
#include "core/web/return_to.hpp"
#include "core/web/wording.hpp"

namespace logond::web {
namespace {

http::Response ask(const Context& context, const http::Request& request, const Visit& visit,
                   const std::string& return_to, const Wording& complaint) {
  return context.pages.show(request, {.name = "logout",
                                      .title = "Sign out?",
                                      .status = complaint.status,
                                      .data = {{{"username", visit.live->account.profile.username},
                                                {"return_to", return_to},
                                                {"error", complaint.text}}},
                                      .has_form = true,
                                      .form_leads_away = !return_to.empty()});
}

http::Response show_logout(const Context& context, const http::Request& request) {
  const auto visit = context.browser.visit(request);
  if (!visit) {
    return context.pages.unavailable(request, visit.error());
  }
  const std::string return_to = return_location(context, request, http::query_of(request));
  if (visit->live) {
    return ask(context, request, *visit, return_to, {});
  }
  if (!return_to.empty()) {
    return redirect(return_to);
  }
  return context.pages.message(request, 200, "You are signed out",
                               "If others use this computer, close the browser as well.");
}

http::Response sign_out(const Context& context, const http::Request& request) {
  const auto visit = context.browser.visit(request);
  if (!visit) {
    return context.pages.unavailable(request, visit.error());
  }
  const http::Parameters form = http::form_of(request);
  const std::string return_to = return_location(context, request, form);
  if (const auto forgery = context.browser.forgery_in(request, form); !forgery.empty()) {
    log::info("request {}: sign-out refused: {}", request.id, forgery);
    // A post from another site comes without the session cookie. The GET will have it.
    return visit->live ? ask(context, request, *visit, return_to, word_stale_form())
                       : redirect(context.site.location("/logout.do"));
  }
  if (visit->live) {
    const auto ended = context.tenant.sessions.end_one(
        visit->live->session.id, logon::ending::signed_out, caller_of(request));
    if (!ended) {
      return context.pages.unavailable(request, ended.error());
    }
  }
  http::Response response =
      redirect(return_to.empty() ? context.site.location("/logout.do") : return_to);
  context.browser.clear_session(response);
  return response;
}

}  // namespace

void add_logout_routes(Routes& routes) {
  routes.quick("GET", "/logout.do", show_logout);
  routes.blocking("POST", "/logout.do", sign_out);
}

}  // namespace logond::web
