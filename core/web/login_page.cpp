#include "core/web/login_page.hpp"

#include "core/oauth/login_hint.hpp"
#include "core/web/replies.hpp"
#include "core/web/return_to.hpp"
#include "support/strings.hpp"

namespace logond::web {

http::Fields LoginLink::fields() const {
  http::Fields all{{"client_id", client_id},
                   {"login_hint", login_hint},
                   {"prompt", is_forced ? "login" : ""},
                   {"return_to", return_to}};
  std::erase_if(all, [](const auto& field) { return field.second.empty(); });
  return all;
}

std::string LoginLink::route() const {
  return with_query("/login", fields());
}

std::optional<LoginRequest> LoginRequest::read(const Context& context, const http::Request& request,
                                               const http::Parameters& parameters) {
  constexpr std::size_t longest_hint = 256;
  LoginRequest login{
      {.return_to = return_location(context, request, parameters.get("return_to")),
       .client_id = std::string(parameters.get("client_id")),
       .login_hint = std::string(parameters.get("login_hint").substr(0, longest_hint)),
       .is_forced = parameters.get("prompt") == "login"}};
  login.client = context.issuer.clients.find(login.link.client_id);
  if (login.client == nullptr && !login.link.client_id.empty()) {
    return std::nullopt;
  }
  for (const auto& provider : context.tenant.providers) {
    if (login.takes(context, provider->name())) {
      login.providers.push_back(provider->name());
    }
  }
  const auto hint = oauth::LoginHint::parse(login.link.login_hint);
  login.hinted_username = hint.username;
  if (contains(login.providers, hint.provider)) {
    login.providers = {hint.provider};
  }
  return login;
}

bool LoginRequest::takes(const Context& context, const std::string& provider) const {
  return client != nullptr ? client->takes(provider)
                           : !find_provider(context.tenant.providers, provider)->admits_guests();
}

std::string LoginRequest::destination(const Context& context) const {
  return link.return_to.empty() ? context.site.location("/") : link.return_to;
}

std::string provider_in(const http::Request& request) {
  return request.path.substr(std::string_view("/login/").size());
}

http::Response unknown_client(const Context& context, const http::Request& request) {
  return context.pages.message(request, 400, "This application cannot sign you in",
                               "The application that sent you here is not known.");
}

http::Response login_page(const Context& context, const http::Request& request,
                          const LoginRequest& login, unsigned status, Texts texts) {
  PageData data{std::move(texts)};
  data.texts["subtitle"] =
      login.client != nullptr ? "to continue to " + login.client->settings.name : "";
  data.add_hidden_fields(login.link.fields());
  for (const std::string& name : login.providers) {
    const host::Provider& provider = *find_provider(context.tenant.providers, name);
    if (provider.offers<host::CheckPassword>()) {
      data.texts["takes_password"] = "yes";
    }
    if (provider.offers<host::Begin>()) {
      data.lists["buttons"].push_back({{"provider", name}, {"label", provider.label()}});
    }
  }
  return context.pages.show(request, {.name = "login",
                                      .title = "Sign in",
                                      .status = status,
                                      .data = std::move(data),
                                      .has_form = true,
                                      .form_leads_away = !login.link.return_to.empty()});
}

}  // namespace logond::web
