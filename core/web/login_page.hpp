// The sign-in page: how to link to it, what it was asked for, and showing it.
#pragma once

#include "core/web/context.hpp"

namespace logond::web {

// The page's parameters, which its forms carry on as hidden fields.
struct LoginLink {
  std::string return_to;
  std::string client_id;
  std::string login_hint;
  bool is_forced = false;  // Shows the form even to someone who is signed in.

  http::Fields fields() const;
  std::string route() const;
};

struct LoginRequest {
  // Nothing if it names a client that does not exist.
  static std::optional<LoginRequest> read(const Context& context, const http::Request& request,
                                          const http::Parameters& parameters);

  // Whether a session through this provider will do. With no client, a guest's will not.
  bool takes(const Context& context, const std::string& provider) const;

  // Where to send the browser once it is signed in.
  std::string destination(const Context& context) const;

  LoginLink link;  // Its return_to has been checked.
  const oauth::Client* client = nullptr;
  std::vector<std::string> providers;  // Those to offer, in order.
  std::string hinted_username;
};

// NAME, of /login/NAME.
std::string provider_in(const http::Request& request);

http::Response unknown_client(const Context& context, const http::Request& request);

http::Response login_page(const Context& context, const http::Request& request,
                          const LoginRequest& login, unsigned status, Texts texts);

}  // namespace logond::web
