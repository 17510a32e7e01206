#include "core/host/plugin_object.hpp"

#include "core/host/answer_rules.hpp"
#include "core/host/host_table.hpp"
#include "support/strings.hpp"

namespace logond::host {
namespace {

using sdk::lend;

constexpr std::uint32_t can_prompt = LOGOND_REQUEST_CAN_PROMPT;

// Makes the C struct for a request, and calls the operation that takes it.
struct Dispatch {
  const logond_plugin& table;
  void* self;
  logond_call* call;

  void operator()(const CheckPassword& request) const {
    const logond_password_request argument{
        sizeof argument, lend(request.username), lend(request.password.reveal()),
        lend(request.client_address), request.can_prompt ? can_prompt : 0};
    table.check_password(self, call, &argument);
  }

  void operator()(const SetPassword& request) const {
    const logond_password_change argument{sizeof argument, lend(request.subject),
                                          lend(request.new_password.reveal()), lend("")};
    table.set_password(self, call, &argument);
  }

  void operator()(const Begin& request) const { pass(request.flow, table.begin); }
  void operator()(const Resume& request) const { pass(request.flow, table.resume); }
  void operator()(const Abandon& request) const { pass(request.flow, table.abandon); }

  void pass(const Flow& flow, decltype(logond_plugin::begin) operation) const {
    const auto replies = sdk::copy_each(flow.replies.data(), flow.replies.size(),
                                        [](const Secret& reply) { return lend(reply.reveal()); });
    const logond_flow_request argument{.struct_size = sizeof argument,
                                       .flow_id = lend(flow.id),
                                       .state = lend(flow.state.reveal()),
                                       .replies = {replies.data(), replies.size()},
                                       .http = flow.http ? lend_request(*flow.http, flow) : nullptr,
                                       .login_hint = lend(flow.login_hint),
                                       .client_address = lend(flow.client_address),
                                       .flags = flow.http ? 0 : can_prompt};
    operation(self, call, &argument);
  }

  const logond_http_request* lend_request(const HttpRequest& request, const Flow& flow) const {
    return &call->lent.keep(logond_http_request{.struct_size = sizeof(logond_http_request),
                                                .method = lend(request.method),
                                                .path = lend(request.path),
                                                .query = lend(""),
                                                .headers = call->lent.pairs(request.headers),
                                                .body = lend(""),
                                                .client_address = lend(flow.client_address)});
  }

  void operator()(const Delegate& request) const {
    const logond_delegation_request argument{
        sizeof argument, call->lent.identity(request.identity),
        lend(request.session_secret.reveal()), lend(request.target),
        request.wants_cache ? LOGOND_DELEGATE_CACHE : LOGOND_DELEGATE_TOKEN};
    table.delegate(self, call, &argument);
  }

  void operator()(const Lookup& request) const {
    const logond_user_query argument{sizeof argument, lend(request.username),
                                     lend(request.subject)};
    table.lookup(self, call, &argument);
  }

  void operator()(const SaveUser& request) const {
    table.save_user(self, call, call->lent.identity(request.user));
  }

  void operator()(const RemoveUser& request) const {
    const logond_user_query argument{sizeof argument, lend(""), lend(request.subject)};
    table.remove_user(self, call, &argument);
  }

  void operator()(const Health& /*request*/) const {
    const logond_plain_request argument{sizeof argument};
    table.health(self, call, &argument);
  }
};

void* call_create(const Plugin& plugin, const Creation& creation, logond_call& call) {
  std::vector<logond_pair> pairs;
  pairs.reserve(creation.settings.size());
  for (const auto& [name, value] : creation.settings) {
    pairs.push_back({lend(name), lend(value.reveal())});
  }
  const std::string callback_url = creation.public_url + "/login/callback/" + creation.provider;
  const std::string routes_url = creation.public_url + "/providers/" + creation.provider + "/";
  const logond_setup argument{.struct_size = sizeof argument,
                              .provider = lend(creation.provider),
                              .tenant = lend(creation.tenant),
                              .config_json = lend(creation.config_json.reveal()),
                              .settings = {pairs.data(), pairs.size()},
                              .public_url = lend(creation.public_url),
                              .callback_url = lend(callback_url),
                              .routes_url = lend(routes_url)};
  return plugin.table.create(&call, &argument);
}

}  // namespace

Result<std::unique_ptr<PluginObject>, Answer> PluginObject::create(const Plugin& plugin,
                                                                   const Creation& creation) {
  logond_call call{.provider = creation.provider, .deadline = steady_now() + creation.timeout};
  void* self = call_create(plugin, creation, call);
  if (self == nullptr) {
    return call.answer.value_or(Answer{});
  }
  return std::unique_ptr<PluginObject>(new PluginObject(plugin, self, creation.provider));
}

PluginObject::PluginObject(const Plugin& plugin, void* self, std::string provider)
    : plugin_(plugin), self_(self, plugin.table.destroy), provider_(std::move(provider)) {}

Answer PluginObject::call(const Request& request, Services& services, SteadyTime deadline) const {
  // The file may have been replaced since it was described.
  if (!contains(plugin_.operations, operation_of(request))) {
    return misbehaved("it no longer has this operation");
  }
  logond_call call{.provider = provider_, .services = &services, .deadline = deadline};
  std::visit(Dispatch{plugin_.table, self_.get(), &call}, request);
  return call.answer ? std::move(*call.answer) : misbehaved("it returned without an answer");
}

}  // namespace logond::host
