// /auth/verify: a reverse proxy or an API asks whether a request may pass.
#include <fmt/core.h>

#include "core/http/url.hpp"
#include "core/oauth/access_tokens.hpp"
#include "core/web/api.hpp"
#include "core/web/credentials.hpp"
#include "core/web/login_page.hpp"
#include "core/web/remote_headers.hpp"
#include "core/web/replies.hpp"
#include "core/web/return_to.hpp"
#include "core/web/wording.hpp"
#include "support/strings.hpp"

namespace logond::web {
namespace {

// By default nginx has 4 KiB for all the headers of a reply.
constexpr std::size_t longest_location = 3500;

struct Visitor {
  std::optional<store::Account> account;  // Absent for a client's own token.
  std::string provider;
  std::shared_ptr<const oauth::AccessToken> token;
};

bool has_basic(const Context& context, const http::Request& request) {
  return context.settings.verify_takes_basic && authorization(request, "Basic");
}

class Verification {
 public:
  Verification(const Context& context, const http::Request& request)
      : context_(context), request_(request), query_(http::query_of(request)) {}

  http::Response run() {
    if (const auto id = query_.get("client_id"); !id.empty() && !is_visitors_own_query()) {
      client_ = context_.issuer.clients.find(id);
      if (client_ == nullptr) {
        return refuse(403, {"invalid_client", "The client_id names no client."});
      }
    }
    const auto visitor = identify();
    if (!visitor) {
      return visitor.error();
    }
    if (const auto failure = unmet_demand(*visitor)) {
      return refuse(403, *failure, visitor->account ? &*visitor->account : nullptr);
    }
    return admit(*visitor);
  }

 private:
  using Identified = Result<Visitor, http::Response>;

  // Caddy passes the visitor's query on when its own URI has none. Every other parameter can only
  // demand more, but client_id can let guests in.
  bool is_visitors_own_query() const {
    return request_.header("X-Forwarded-Uri").ends_with("?" + request_.query);
  }

  bool takes(const std::string& provider) const {
    return LoginRequest{.client = client_}.takes(context_, provider);
  }

  Identified identify() const {
    if (has_basic(context_, request_)) {
      return identify_by_password();
    }
    const auto token = authorization(request_, "Bearer");
    if (!token) {
      return identify_by_cookie();
    }
    const auto bearer = oauth::check_access_token(context_.issuer, *token);
    if (bearer) {
      return Visitor{bearer->account, bearer->provider, bearer->token};
    }
    // An application behind the proxy may have bearer tokens of its own.
    if (oauth::is_foreign(bearer.error())) {
      if (Identified by_cookie = identify_by_cookie()) {
        return by_cookie;
      }
    }
    return refuse(status_of(bearer.error()), bearer.error());
  }

  Identified identify_by_cookie() const {
    auto visit = context_.browser.visit(request_);
    if (!visit) {
      return refuse(503, oauth::Failure::from(visit.error()));
    }
    // Someone who is not taken here, such as a guest, is sent to sign in as someone who is.
    if (!visit->live || !takes(visit->live->session.provider)) {
      return ask_to_sign_in();
    }
    return Visitor{std::move(visit->live->account), visit->live->session.provider};
  }

  Identified identify_by_password() const {
    const auto given =
        decode_basic(*authorization(request_, "Basic")).value_or(logon::Credentials{});
    const auto signed_in = context_.tenant.manager.sign_in(
        {.caller = caller_of(request_),
         .username = given.username,
         .client_id = client_ != nullptr ? client_->id() : "",
         .providers = client_ != nullptr ? logon::ProviderChoice(client_->providers) : std::nullopt,
         .wants_session = false},
        given.password);
    if (signed_in) {
      return Visitor{signed_in->opened.account, signed_in->opened.session.provider};
    }
    const Wording wording = word_refusal(signed_in.error());
    http::Response response = json_error(request_, wording.status, "sign_in_refused", wording.text);
    if (response.status == 401) {
      response.headers.emplace_back("WWW-Authenticate", basic_challenge);
    }
    add_retry_after(response, signed_in.error().retry_after);
    hold_back(response, request_, context_.settings.login.refusal_delay);
    return response;
  }

  std::optional<oauth::Failure> unmet_demand(const Visitor& visitor) const {
    if (visitor.account && !takes(visitor.provider)) {
      return oauth::Failure{"access_denied", "Users of that provider are not taken here.",
                            visitor.provider};
    }
    if (visitor.token && client_ != nullptr && !contains(visitor.token->audiences, client_->id())) {
      return oauth::Failure{"access_denied", "The token is not meant for this application."};
    }
    for (const auto& [name, value] : query_.all()) {
      if (name == "group" &&
          !(visitor.account && contains(visitor.account->profile.groups, value))) {
        return oauth::Failure{"access_denied", "A group is needed that the user is not in.", value};
      }
      if (name == "scope" && !has_scopes(visitor, oauth::split_words(value))) {
        return oauth::Failure{"insufficient_scope", "A scope is needed that was not granted.",
                              value};
      }
    }
    return std::nullopt;
  }

  // An empty demand is a mistake in the proxy's configuration, and nobody meets it.
  bool has_scopes(const Visitor& visitor, const oauth::Scopes& scopes) const {
    const auto has = [&](const std::string& scope) {
      return (!visitor.token || contains(visitor.token->scopes, scope)) &&
             (!visitor.account || oauth::is_granted(context_.settings, *visitor.account, scope));
    };
    return !scopes.empty() && std::all_of(scopes.begin(), scopes.end(), has);
  }

  http::Response admit(const Visitor& visitor) const {
    http::Response response{.headers = {{"Cache-Control", "no-store"}}};
    if (!visitor.account) {
      add_client_headers(response.headers, visitor.token->client_id);
      return response;
    }
    const auto is_favoured = [this](const std::string& group) {
      return matters(group);
    };
    add_user_headers(response.headers, *visitor.account, is_favoured);
    return response;
  }

  // Whether this request or a permission names the group.
  bool matters(const std::string& group) const {
    const auto is_demand = [&](const auto& field) {
      return field.first == "group" && field.second == group;
    };
    const auto is_entry = [&](const config::Permission& entry) {
      return entry.group == group;
    };
    const auto& permissions = context_.settings.permissions;
    return std::any_of(query_.all().begin(), query_.all().end(), is_demand) ||
           std::any_of(permissions.begin(), permissions.end(), is_entry);
  }

  // Anyone can send these headers, which is harmless: the URL is checked like any return_to.
  std::string original_url() const {
    if (const auto whole = request_.header("X-Original-URL"); !whole.empty()) {
      return std::string(whole);
    }
    const auto host = request_.header("X-Forwarded-Host");
    return host.empty() ? ""
                        : fmt::format("{}://{}{}", request_.header("X-Forwarded-Proto"), host,
                                      request_.header("X-Forwarded-Uri"));
  }

  std::string login_url() const {
    LoginLink link{return_location(context_, request_, original_url()),
                   client_ != nullptr ? client_->id() : ""};
    if (link.route().size() + context_.site.public_url().size() > longest_location) {
      log::info("request {}: the visitor's URL is too long, so they will come back to its site",
                request_.id);
      const auto url = http::parse_url(link.return_to);
      link.return_to = url ? url->origin + "/" : "";
    }
    return context_.site.public_url() + link.route();
  }

  // nginx can pass on only a 401, and makes the redirect itself from its Location.
  http::Response ask_to_sign_in() const {
    const bool is_browser = request_.header("Accept").find("text/html") != std::string_view::npos;
    if (is_browser && query_.get("redirect") == "true") {
      return redirect(login_url(), 302);
    }
    http::Response response =
        json_error(request_, 401, "no_credentials", "Sign in, or send a bearer token.");
    response.headers.emplace_back("Location", login_url());
    const bool offers_basic = context_.settings.verify_takes_basic && !is_browser;
    response.headers.emplace_back("WWW-Authenticate",
                                  offers_basic ? basic_challenge : bearer_challenge());
    return response;
  }

  http::Response refuse(unsigned status, const oauth::Failure& failure,
                        const store::Account* account = nullptr) const {
    audit_failure(context_, request_, client_ != nullptr ? client_->id() : "", failure, account);
    http::Response response = json_error(request_, status, failure.error, failure.description);
    if (failure.error == "invalid_token" || failure.error == "insufficient_scope") {
      response.headers.emplace_back("WWW-Authenticate",
                                    bearer_challenge(failure.error, failure.description));
    }
    return response;
  }

  const Context& context_;
  const http::Request& request_;
  http::Parameters query_;
  const oauth::Client* client_ = nullptr;
};

http::Response verify(const Context& context, const http::Request& request) {
  return Verification(context, request).run();
}

}  // namespace

void add_verify_routes(Routes& routes) {
  // Some proxies ask with the visitor's own method.
  for (const char* method : {"GET", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"}) {
    routes.blocking_if(method, "/auth/verify", has_basic, verify);
  }
}

}  // namespace logond::web
