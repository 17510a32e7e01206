// What the sign-in page and the prompt page post.
#include "core/web/login_page.hpp"
#include "core/web/prompt_page.hpp"
#include "core/web/replies.hpp"
#include "core/web/wording.hpp"
#include "support/strings.hpp"

namespace logond::web {
namespace {

constexpr std::size_t longest_name_shown = 256;

// One posted form, from the check against forgery to the cookie.
class Submission {
 public:
  Submission(const Context& context, const http::Request& request)
      : context_(context),
        request_(request),
        form_(http::form_of(request)),
        login_(LoginRequest::read(context, request, form_)) {}

  const http::Parameters& form() const { return form_; }

  // sign_in(attempt) does what is particular to the form.
  template <typename SignInBy>
  http::Response handle(SignInBy sign_in) const {
    if (!login_) {
      return unknown_client(context_, request_);
    }
    logon::Attempt attempt{.caller = caller_of(request_),
                           .username = std::string(form_.get("username")),
                           .client_id = login_->link.client_id,
                           .providers = login_->providers,
                           .browser_key = std::string(form_.get("csrf"))};
    if (const auto forgery = context_.browser.forgery_in(request_, form_); !forgery.empty()) {
      context_.tenant.manager.refuse(attempt, {logon::Told::refused, "csrf", std::string(forgery)});
      return ask_again(word_stale_form());
    }
    const auto visit = context_.browser.visit(request_);
    if (!visit) {
      context_.tenant.manager.refuse(attempt, logon::Refusal::from(visit.error()));
      return context_.pages.unavailable(request_, visit.error());
    }
    attempt.replaces = visit->session_id();
    const logon::Step step = sign_in(attempt);
    return std::visit([this](const auto& next) { return show(next); }, step);
  }

 private:
  http::Response ask_again(const Wording& wording) const {
    return login_page(
        context_, request_, *login_, wording.status,
        {{"username", std::string(form_.get("username").substr(0, longest_name_shown))},
         {"error", wording.text}});
  }

  http::Response show(const logon::Asked& asked) const {
    return prompt_page(context_, request_, *login_, asked);
  }

  http::Response show(const logon::Refusal& refusal) const {
    if (refusal.told == logon::Told::cancelled) {
      return redirect(context_.site.location(login_->link.route()));
    }
    http::Response response = ask_again(word_refusal(refusal));
    add_retry_after(response, refusal.retry_after);
    hold_back(response, request_, context_.settings.login.refusal_delay);
    return response;
  }

  http::Response show(const logon::SignedIn& signed_in) const {
    http::Response response = redirect(login_->destination(context_));
    context_.browser.set_session(response, signed_in.token);
    return response;
  }

  const Context& context_;
  const http::Request& request_;
  http::Parameters form_;
  std::optional<LoginRequest> login_;
};

http::Response sign_in_by_password(const Context& context, const http::Request& request) {
  const Submission submission(context, request);
  return submission.handle([&](const logon::Attempt& attempt) {
    return context.tenant.manager.start(attempt,
                                        Secret(std::string(submission.form().get("password"))));
  });
}

http::Response sign_in_by_button(const Context& context, const http::Request& request) {
  const std::string name = provider_in(request);
  const host::Provider* provider = find_provider(context.tenant.providers, name);
  if (provider != nullptr && provider->challenges()) {
    // A browser answers a challenge by sending the request again, so that had better be a GET.
    const auto login = LoginRequest::read(context, request, http::form_of(request));
    return login ? redirect(context.site.location(with_query(request.path, login->link.fields())))
                 : unknown_client(context, request);
  }
  return Submission(context, request).handle([&](const logon::Attempt& attempt) -> logon::Step {
    if (contains(*attempt.providers, name) && provider->offers<host::Begin>()) {
      return context.tenant.manager.start_with(name, attempt);
    }
    return context.tenant.manager.refuse(
        attempt, {logon::Told::not_permitted, "provider_not_offered",
                  "there is no such button on this application's sign-in page"});
  });
}

http::Response answer_prompts(const Context& context, const http::Request& request) {
  const Submission submission(context, request);
  const http::Parameters& form = submission.form();
  return submission.handle([&](const logon::Attempt& attempt) -> logon::Step {
    logon::LogonManager& manager = context.tenant.manager;
    if (form.has("cancel")) {
      return manager.cancel(attempt, form.get("flow"));
    }
    return manager.resume(attempt, form.get("flow"), replies_in(form));
  });
}

// A refused form stays at this address, from where people bookmark it or press Enter again.
http::Response back_to_login(const Context& context, const http::Request& /*request*/) {
  return redirect(context.site.location("/login"));
}

}  // namespace

void add_login_form_routes(Routes& routes) {
  routes.quick("GET", "/login.do", back_to_login);
  routes.blocking("POST", "/login.do", sign_in_by_password);
  routes.quick("GET", "/prompt.do", back_to_login);
  routes.blocking("POST", "/prompt.do", answer_prompts);
  routes.blocking("POST", "/login/*", sign_in_by_button);
}

}  // namespace logond::web
