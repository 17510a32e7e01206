// The authorization endpoint. It keeps nothing while the user signs in: the request itself is the
// sign-in page's return_to, and is read again when the browser comes back.
#include "core/oauth/authorization.hpp"
#include "core/web/api.hpp"
#include "core/web/challenge.hpp"
#include "core/web/replies.hpp"

namespace logond::web {
namespace {

http::Response post_back(const Context& context, const http::Request& request,
                         const oauth::Destination& destination, const http::Fields& fields) {
  PageData data{
      {{"action", destination.redirect_uri}, {"client", destination.client->settings.name}}};
  data.add_hidden_fields(fields);
  return context.pages.show(request, {.name = "form_post",
                                      .title = "One moment",
                                      .data = std::move(data),
                                      .form_leads_away = true,
                                      .has_script = true});
}

http::Response send_back(const Context& context, const http::Request& request,
                         const oauth::Destination& destination, http::Fields fields) {
  if (!destination.state.empty()) {
    fields.emplace_back("state", destination.state);
  }
  // RFC 9207, against a client mixing up two issuers.
  fields.emplace_back("iss", context.issuer.url);
  if (destination.mode == oauth::ResponseMode::form_post) {
    return post_back(context, request, destination, fields);
  }
  const std::string& uri = destination.redirect_uri;
  return redirect(destination.mode == oauth::ResponseMode::fragment ? uri + "#" + to_query(fields)
                                                                    : with_query(uri, fields),
                  302);
}

// One request whose client and redirect URI are good.
class Authorizer {
 public:
  Authorizer(const Context& context, const http::Request& request, const http::Parameters& query,
             const oauth::Destination& destination)
      : context_(context), request_(request), query_(query), destination_(destination) {}

  http::Response answer(const Visit& visit) const {
    const auto outcome = decide(visit.live);
    const auto* needed = outcome ? std::get_if<oauth::SignInNeeded>(&*outcome) : nullptr;
    return needed != nullptr ? ask_to_sign_in(visit, needed->since) : conclude(outcome, visit.live);
  }

 private:
  using User = std::optional<store::AccountSession>;

  oauth::Outcome<oauth::Authorization> decide(const User& user) const {
    const oauth::Client& client = *destination_.client;
    const auto wanted =
        oauth::read_authorization_request(context_.issuer, client, oauth::Parameters(query_.all()));
    return wanted ? oauth::authorize(context_.issuer, client, *wanted, user, caller_of(request_))
                  : wanted.error();
  }

  http::Response conclude(const oauth::Outcome<oauth::Authorization>& outcome,
                          const User& user) const {
    if (!outcome) {
      const oauth::Failure& failure = outcome.error();
      audit_failure(context_, request_, destination_.client->id(), failure,
                    user ? &user->account : nullptr);
      return send_back(context_, request_, destination_,
                       {{"error", failure.error}, {"error_description", failure.description}});
    }
    if (const auto* needed = std::get_if<oauth::SignInNeeded>(&*outcome)) {
      return redirect(context_.site.location(link_to_login(needed->since).route()), 302);
    }
    return send_back(context_, request_, destination_, std::get<oauth::Pairs>(*outcome));
  }

  // Command-line clients follow no redirect to a sign-in page, so a challenge is made right here.
  http::Response ask_to_sign_in(const Visit& visit, Time since) const {
    const LoginLink link = link_to_login(since);
    if (!context_.site.return_location(link.return_to)) {
      return context_.pages.message(request_, 400, "This application cannot sign you in",
                                    "Its request is too long.");
    }
    const auto login =
        LoginRequest::read(context_, request_, http::Parameters::parse(to_query(link.fields())));
    const Challenge challenge(context_, request_, *login, visit);
    if (const logon::SignedIn* signed_in = challenge.signed_in()) {
      return challenge.finish(conclude(decide(signed_in->opened), signed_in->opened));
    }
    return challenge.took_place() ? challenge.form({{"username", login->hinted_username}})
                                  : redirect(context_.site.location(link.route()), 302);
  }

  LoginLink link_to_login(Time since) const {
    http::Fields again = query_.all();
    if (since != Time{}) {
      std::erase_if(
          again, [](const auto& field) { return field.first == oauth::signed_in_since_parameter; });
      again.emplace_back(oauth::signed_in_since_parameter,
                         std::to_string(since.time_since_epoch().count()));
    }
    return {.return_to = with_query(context_.site.base_path() + "/oauth/authorize", again),
            .client_id = destination_.client->id(),
            .login_hint = std::string(query_.get("login_hint")),
            .is_forced = since != Time{}};
  }

  const Context& context_;
  const http::Request& request_;
  const http::Parameters& query_;
  const oauth::Destination& destination_;
};

http::Response authorize(const Context& context, const http::Request& request) {
  const http::Parameters query = http::query_of(request);
  const auto destination = oauth::read_destination(context.issuer, oauth::Parameters(query.all()));
  if (!destination) {
    audit_failure(context, request, query.get("client_id"), destination.error());
    return context.pages.message(request, 400, "This application cannot sign you in",
                                 destination.error().description);
  }
  const auto visit = context.browser.visit(request);
  return visit ? Authorizer(context, request, query, *destination).answer(*visit)
               : context.pages.unavailable(request, visit.error());
}

// A post from another site comes without the session cookie. The GET will have it.
http::Response authorize_by_post(const Context& context, const http::Request& request) {
  return redirect(
      context.site.location(with_query("/oauth/authorize", http::form_of(request).all())));
}

}  // namespace

void add_authorize_routes(Routes& routes) {
  routes.blocking("GET", "/oauth/authorize", authorize);
  routes.quick("POST", "/oauth/authorize", authorize_by_post);
}

}  // namespace logond::web
