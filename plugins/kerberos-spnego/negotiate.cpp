#include "plugins/kerberos-spnego/negotiate.hpp"

#include <algorithm>

#include "plugins/kerberos-spnego/acceptor.hpp"
#include "plugins/kerberos-spnego/failure.hpp"
#include "support/encoding.hpp"
#include "support/strings.hpp"

namespace logond::kerberos {
namespace {

using sdk::Answer;
using sdk::Verdict;

// Other schemes, such as a proxy's Basic, are not for this provider.
std::optional<std::string_view> credentials_in(const sdk::Pairs& headers) {
  for (const auto& [name, value] : headers) {
    const std::string_view text = trim(value);
    const std::string_view scheme = text.substr(0, text.find(' '));
    if (name == "authorization" &&
        (equal_ignoring_case(scheme, "Negotiate") || equal_ignoring_case(scheme, "NTLM"))) {
      return trim(text.substr(scheme.size()));
    }
  }
  return std::nullopt;
}

Answer challenge(const std::vector<Network>& networks, std::string_view address) {
  const auto has_client = [&](const Network& network) {
    return network.contains(address);
  };
  if (!networks.empty() && std::ranges::none_of(networks, has_client)) {
    return Answer::because(Verdict::declined, "outside_networks",
                           std::string(address) + " is not in networks");
  }
  return {
      .verdict = Verdict::challenge,
      .response = sdk::HttpResponse{.status = 401, .headers = {{"WWW-Authenticate", "Negotiate"}}}};
}

}  // namespace

Answer negotiate(const sdk::Call& call, const Settings& settings, const sdk::FlowRequest& request) {
  if (!request.http) {
    return Answer::because(Verdict::declined, "not_http", "a ticket can only come over HTTP");
  }
  const auto credentials = credentials_in(request.http->headers);
  if (!credentials) {
    return challenge(settings.networks, request.client_address);
  }
  const auto token = from_base64(*credentials);
  return token ? judge_token(call, settings, *token)
               : refusal("bad_token", "the token is not in base64");
}

}  // namespace logond::kerberos
