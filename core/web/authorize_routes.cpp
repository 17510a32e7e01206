// The authorization endpoint. It keeps nothing while the user signs in: the request itself is the
// sign-in page's return_to, and is read again when the browser comes back.
#include "core/oauth/authorization.hpp"
#include "core/web/api.hpp"
#include "core/web/login_page.hpp"
#include "core/web/replies.hpp"

namespace logond::web {
namespace {

http::Response post_back(const Context& context, const http::Request& request,
                         const oauth::Destination& destination, const http::Fields& fields) {
  PageData data{
      {{"action", destination.redirect_uri}, {"client", destination.client->settings.name}}};
  for (const auto& [name, value] : fields) {
    data.lists["fields"].push_back({{"name", name}, {"value", value}});
  }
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

http::Response send_to_login(const Context& context, const http::Request& request,
                             const oauth::Client& client, const http::Parameters& query,
                             Time since) {
  http::Fields again = query.all();
  if (since != Time{}) {
    std::erase_if(
        again, [](const auto& field) { return field.first == oauth::signed_in_since_parameter; });
    again.emplace_back(oauth::signed_in_since_parameter,
                       std::to_string(since.time_since_epoch().count()));
  }
  const LoginLink link{
      .return_to = with_query(context.site.base_path() + "/oauth/authorize", again),
      .client_id = client.id(),
      .login_hint = std::string(query.get("login_hint")),
      .is_forced = since != Time{}};
  if (!context.site.return_location(link.return_to)) {
    return context.pages.message(request, 400, "This application cannot sign you in",
                                 "Its request is too long.");
  }
  return redirect(context.site.location(link.route()), 302);
}

http::Response authorize(const Context& context, const http::Request& request) {
  const http::Parameters query = http::query_of(request);
  const oauth::Parameters parameters(query.all());
  const auto destination = oauth::read_destination(context.issuer, parameters);
  if (!destination) {
    audit_failure(context, request, query.get("client_id"), destination.error());
    return context.pages.message(request, 400, "This application cannot sign you in",
                                 destination.error().description);
  }
  const oauth::Client& client = *destination->client;
  const auto visit = context.browser.visit(request);
  if (!visit) {
    return context.pages.unavailable(request, visit.error());
  }
  const auto wanted = oauth::read_authorization_request(context.issuer, client, parameters);
  const auto answer =
      wanted ? oauth::authorize(context.issuer, client, *wanted, visit->live, caller_of(request))
             : wanted.error();
  if (!answer) {
    const oauth::Failure& failure = answer.error();
    audit_failure(context, request, client.id(), failure,
                  visit->live ? &visit->live->account : nullptr);
    return send_back(context, request, *destination,
                     {{"error", failure.error}, {"error_description", failure.description}});
  }
  if (const auto* needed = std::get_if<oauth::SignInNeeded>(&*answer)) {
    return send_to_login(context, request, client, query, needed->since);
  }
  return send_back(context, request, *destination, std::get<oauth::Pairs>(*answer));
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
