#include "core/host/local_instance.hpp"

#include "core/host/answer_rules.hpp"
#include "core/host/host_table.hpp"
#include "support/strings.hpp"

namespace logond::host {
namespace {

using sdk::lend;

// Makes the C struct for a request, and calls the operation that takes it.
struct Dispatch {
  const logond_plugin& table;
  void* self;
  logond_call* call;

  void operator()(const CheckPassword& request) const {
    const logond_password_request argument{sizeof argument, lend(request.username),
                                           lend(request.password.reveal()),
                                           lend(request.client_address)};
    table.check_password(self, call, &argument);
  }

  void operator()(const SetPassword& request) const {
    const logond_password_change argument{sizeof argument, lend(request.subject),
                                          lend(request.new_password.reveal()), lend("")};
    table.set_password(self, call, &argument);
  }

  void operator()(const Begin& request) const {
    const logond_flow_request argument{.struct_size = sizeof argument,
                                       .flow_id = lend(request.flow_id),
                                       .state = lend(""),
                                       .login_hint = lend(request.login_hint),
                                       .client_address = lend(request.client_address)};
    table.begin(self, call, &argument);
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

class LocalInstance final : public Instance {
 public:
  LocalInstance(const Plugin& plugin, void* self, const InstanceSetup& setup)
      : plugin_(plugin),
        operations_(plugin.operations()),
        self_(self, plugin.table.destroy),
        provider_(setup.settings.name) {
    if (setup.environment) {
      services_.emplace(provider_, *setup.environment);
    }
  }

  bool offers(std::string_view operation) const override {
    return contains(operations_, operation);
  }

  const Manifest& manifest() const override { return plugin_.manifest; }

  Answer call(const Request& request, SteadyTime deadline) override {
    logond_call call{.provider = provider_,
                     .services = services_ ? &*services_ : nullptr,
                     .deadline = deadline,
                     .may_fetch = true};
    std::visit(Dispatch{plugin_.table, self_.get(), &call}, request);
    return call.answer ? std::move(*call.answer) : misbehaved("it returned without an answer");
  }

 private:
  Plugin plugin_;
  std::vector<std::string> operations_;
  std::unique_ptr<void, void (*)(void*)> self_;
  std::string provider_;
  std::optional<Services> services_;
};

void* create(const Plugin& plugin, const InstanceSetup& setup, logond_call& call) {
  const config::ProviderSettings& settings = setup.settings;
  std::vector<logond_pair> pairs;
  pairs.reserve(settings.config_pairs.size());
  for (const auto& [name, value] : settings.config_pairs) {
    pairs.push_back({lend(name), lend(value.reveal())});
  }
  const std::string callback_url = setup.public_url + "/login/callback/" + settings.name;
  const std::string routes_url = setup.public_url + "/providers/" + settings.name + "/";
  const logond_setup argument{.struct_size = sizeof argument,
                              .provider = lend(settings.name),
                              .tenant = lend(setup.tenant),
                              .config_json = lend(settings.config_json.reveal()),
                              .settings = {pairs.data(), pairs.size()},
                              .public_url = lend(setup.public_url),
                              .callback_url = lend(callback_url),
                              .routes_url = lend(routes_url)};
  return plugin.table.create(&call, &argument);
}

// Where the setting stands or, if it was left out, the nearest section that would hold it.
config::Place place_of(std::string setting, const config::ProviderSettings& settings) {
  const std::string& config_path = settings.config_places.at("").path;
  const std::string path = setting.empty() ? config_path : config_path + "." + setting;
  while (!settings.config_places.contains(setting)) {
    const auto dot = setting.rfind('.');
    setting.resize(dot == std::string::npos ? 0 : dot);
  }
  config::Place place = settings.config_places.at(setting);
  place.path = path;
  return place;
}

config::Problems problems_in(const Answer& refusal, const config::ProviderSettings& settings) {
  config::Problems problems;
  for (const sdk::Check& check : refusal.checks) {
    if (check.outcome == LOGOND_CHECK_FAILED) {
      const std::string advice = check.advice.empty() ? "" : "; " + check.advice;
      problems.push_back({place_of(check.name, settings), check.found + advice});
    }
  }
  if (problems.empty()) {
    const char* silent = "the plugin refused these settings, and gave no reason";
    problems.push_back({place_of("", settings), refusal.detail.empty() ? silent : refusal.detail});
  }
  return problems;
}

}  // namespace

Result<std::shared_ptr<Instance>, config::Problems> create_local_instance(
    const Plugin& plugin, const InstanceSetup& setup) {
  logond_call call{.provider = setup.settings.name,
                   .deadline = steady_now() + setup.settings.timeout};
  void* self = create(plugin, setup, call);
  if (self == nullptr) {
    return problems_in(call.answer.value_or(Answer{}), setup.settings);
  }
  return std::shared_ptr<Instance>(std::make_shared<LocalInstance>(plugin, self, setup));
}

}  // namespace logond::host
