// The sign-in page, and what it posts.
#include "core/web/context.hpp"
#include "core/web/replies.hpp"
#include "core/web/return_to.hpp"
#include "core/web/wording.hpp"

namespace logond::web {
namespace {

constexpr std::size_t longest_name_shown = 256;

http::Response login_page(const Context& context, const http::Request& request, unsigned status,
                          Texts texts) {
  const bool leads_away = !texts["return_to"].empty();
  return context.pages.show(request, {.name = "login",
                                      .title = "Sign in",
                                      .status = status,
                                      .data = {std::move(texts)},
                                      .has_form = true,
                                      .form_leads_away = leads_away});
}

std::string notice_for(const Visit& visit, const http::Parameters& query) {
  if (query.get("notice") == "password_set") {
    return "Your password is set. Sign in with it now.";
  }
  return visit.end_reason.empty() ? "" : word_ending(visit.end_reason).text;
}

http::Response show_login(const Context& context, const http::Request& request) {
  const auto visit = context.browser.visit(request);
  if (!visit) {
    return context.pages.unavailable(request, visit.error());
  }
  const http::Parameters query = http::query_of(request);
  const std::string return_to = return_location(context, request, query);
  if (visit->live && !return_to.empty()) {
    return redirect(return_to);
  }
  return login_page(context, request, 200,
                    {{"return_to", return_to},
                     {"notice", notice_for(*visit, query)},
                     {"signed_in_as", visit->live ? visit->live->account.profile.username : ""}});
}

// The next whole multiple of the delay. An unknown name is refused at once, and a wrong password
// only after a hash or a bind; held until then, the two cannot be told apart by their time.
SteadyTime padded(SteadyTime received, Duration delay) {
  return delay == Duration::zero() ? received
                                   : received + delay * (elapsed_since(received) / delay + 1);
}

http::Response ask_again(const Context& context, const http::Request& request,
                         const http::Parameters& form, const Wording& wording) {
  return login_page(context, request, wording.status,
                    {{"return_to", return_location(context, request, form)},
                     {"username", std::string(form.get("username").substr(0, longest_name_shown))},
                     {"error", wording.text}});
}

http::Response refuse(const Context& context, const http::Request& request,
                      const http::Parameters& form, const logon::Refusal& refusal) {
  http::Response response = ask_again(context, request, form, word_refusal(refusal));
  if (refusal.retry_after > Duration::zero()) {
    const auto seconds = std::chrono::ceil<std::chrono::seconds>(refusal.retry_after);
    response.headers.emplace_back("Retry-After", std::to_string(seconds.count()));
  }
  response.not_before = padded(request.received, context.settings.login.refusal_delay);
  return response;
}

http::Response sign_in(const Context& context, const http::Request& request) {
  logon::LogonManager& manager = context.tenant.manager;
  const http::Parameters form = http::form_of(request);
  logon::Attempt attempt{caller_of(request), std::string(form.get("username"))};
  if (const auto forgery = context.browser.forgery_in(request, form); !forgery.empty()) {
    manager.note_refusal(attempt, {logon::Told::refused, "csrf", std::string(forgery)});
    return ask_again(context, request, form, word_stale_form());
  }
  const auto visit = context.browser.visit(request);
  if (!visit) {
    manager.note_refusal(attempt, logon::Refusal::from(visit.error()));
    return context.pages.unavailable(request, visit.error());
  }
  attempt.replaces = visit->live ? visit->live->session.id : "";

  const auto signed_in = manager.sign_in(attempt, Secret(std::string(form.get("password"))));
  if (!signed_in) {
    return refuse(context, request, form, signed_in.error());
  }
  const std::string return_to = return_location(context, request, form);
  http::Response response = redirect(return_to.empty() ? context.site.location("/") : return_to);
  context.browser.set_session(response, signed_in->token);
  return response;
}

// A refused form stays at this address, from where people bookmark it or press Enter again.
http::Response back_to_login(const Context& context, const http::Request& /*request*/) {
  return redirect(context.site.location("/login"));
}

}  // namespace

void add_login_routes(Routes& routes) {
  routes.quick("GET", "/login", show_login);
  routes.quick("GET", "/login.do", back_to_login);
  routes.blocking("POST", "/login.do", sign_in);
}

}  // namespace logond::web
