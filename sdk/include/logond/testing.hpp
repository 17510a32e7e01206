// A fake host for a plugin's unit tests. It needs no test framework, library, network or store.
//
//   FakeHost host(logond_plugin_v1);  // Linked in. From a file: FakeHost host("./mine.so");
//   host.create({{"url", "https://example.com"}});
//   host.replies.push_back(HttpResponse{.status = 401});
//   assert(host.check_password("alice", "guess").verdict == Verdict::wrong_password);
//
// It reads no manifest, so give every setting as the plugin would get it, defaults included. A
// plugin that answers twice, not at all, or with a nameless user makes the call throw. Calls may
// overlap; touch the public members only between them.
#pragma once

#include <dlfcn.h>

#include <deque>
#include <map>
#include <mutex>
#include <random>

#include <logond/call.hpp>

namespace logond::sdk {

// What the fake's services read and write, for a test to prepare and to look at.
struct FakeWorld {
  struct Stored {
    std::string value;
    std::int64_t version = 1;
    Time expires_at{};
    bool secret = false;
  };

  Time now = to_time(1'893'456'000'000);            // 2030-01-01. Only the test moves it.
  Duration time_left{5000};                         // At 0, the services that could block fail.
  std::deque<std::optional<HttpResponse>> replies;  // One for each fetch. With none, it fails.
  std::vector<Fetch> fetches;
  std::map<std::string, Stored> store;
  bool store_is_down = false;
  std::map<std::string, Time> used;   // The keys of use_once, and when each is forgotten.
  std::vector<Pairs> ended_sessions;  // The keys of each end_sessions, which reports one ended.
  std::vector<std::pair<std::uint32_t, std::string>> log;  // Levels and messages.
};

// One operation's logond_call, and the services that answer to it.
class FakeCall {
 public:
  // One table serves the whole process, so what comes with no call goes to the newest host.
  static inline FakeWorld* newest = nullptr;
  static inline std::mutex mutex;

  FakeCall(FakeWorld& world, bool creating) : world_(&world), creating_(creating) {}

  logond_call* handle() { return reinterpret_cast<logond_call*>(this); }
  const std::vector<Answer>& answers() const { return answers_; }

  static const logond_host* table() {
    static const logond_host services{.struct_size = sizeof(logond_host),
                                      .abi_major = LOGOND_ABI_MAJOR,
                                      .abi_minor = LOGOND_ABI_MINOR,
                                      .answer = always<&FakeCall::answer>,
                                      .log = always<&FakeCall::log>,
                                      .now = always<&FakeCall::now>,
                                      .random = always<&FakeCall::random>,
                                      .time_left_ms = always<&FakeCall::time_left_ms>,
                                      .last_error = always<&FakeCall::last_error>,
                                      .fetch = fallible<&FakeCall::fetch>,
                                      .use_once = fallible<&FakeCall::use_once>,
                                      .kv_get = fallible<&FakeCall::kv_get>,
                                      .kv_write = fallible<&FakeCall::kv_write>,
                                      .kv_list = fallible<&FakeCall::kv_list>,
                                      .end_sessions = fallible<&FakeCall::end_sessions>};
    return &services;
  }

 private:
  template <auto Service, typename Value, typename... Arguments>
  static Value always(logond_call* call, Arguments... arguments) {
    const std::lock_guard lock(mutex);
    static FakeWorld nobodys;
    FakeCall outside(newest != nullptr ? *newest : nobodys, false);
    return ((call != nullptr ? *reinterpret_cast<FakeCall*>(call) : outside).*
            Service)(arguments...);
  }

  template <auto Service, typename... Arguments>
  static std::uint32_t fallible(logond_call* call, Arguments... arguments) {
    const std::lock_guard lock(mutex);
    FakeCall& self = *reinterpret_cast<FakeCall*>(call);
    try {
      need(!self.creating_, "this service does not work in create");
      need(self.world_->time_left.count() > 0, "the operation's deadline has passed");
      return (self.*Service)(arguments...);
    } catch (const ServiceError& error) {
      self.last_error_ = error.what();
      return LOGOND_FAILED;
    }
  }

  static void need(bool condition, const char* otherwise) {
    if (!condition) {
      throw ServiceError(otherwise);
    }
  }

  void answer(const logond_answer* given) { answers_.push_back(copy(given)); }
  void log(std::uint32_t level, logond_bytes text) { world_->log.emplace_back(level, copy(text)); }
  std::int64_t now() { return to_milliseconds(world_->now); }
  std::int64_t time_left_ms() { return world_->time_left.count(); }
  logond_bytes last_error() { return lend(lent_.keep(last_error_)); }

  void random(void* buffer, std::size_t size) {
    std::random_device source;
    std::generate_n(static_cast<char*>(buffer), size, [&] { return static_cast<char>(source()); });
  }

  std::uint32_t fetch(const logond_fetch* request, const logond_http_response** response) {
    world_->fetches.push_back(copy(request));
    need(!world_->replies.empty(), "the test has no reply for this fetch");
    const std::optional<HttpResponse>& reply = lent_.keep(world_->replies.front());
    world_->replies.pop_front();
    need(reply.has_value(), "the server cannot be reached");
    *response = lent_.response(*reply);
    return LOGOND_OK;
  }

  std::uint32_t use_once(logond_bytes key, std::int64_t expires_at) {
    need(!world_->store_is_down, "the store is down");
    need(key.size > 0 && expires_at > now(), "use_once needs a key and a time in the future");
    Time& forgotten_at = world_->used[copy(key)];
    if (forgotten_at > world_->now) {
      return LOGOND_CONFLICT;
    }
    forgotten_at = to_time(expires_at);
    return LOGOND_OK;
  }

  std::map<std::string, FakeWorld::Stored>& live_store() {
    need(!world_->store_is_down, "the store is down");
    std::erase_if(world_->store, [this](const auto& entry) {
      return entry.second.expires_at != Time{} && entry.second.expires_at <= world_->now;
    });
    return world_->store;
  }

  std::uint32_t kv_get(logond_bytes key, logond_bytes* value, std::int64_t* version) {
    const auto found = live_store().find(copy(key));
    const bool present = found != world_->store.end();
    if (value != nullptr) {
      *value = lend(lent_.keep(present ? found->second.value : ""));
    }
    if (version != nullptr) {
      *version = present ? found->second.version : 0;
    }
    return present ? LOGOND_OK : LOGOND_ABSENT;
  }

  std::uint32_t kv_write(const logond_write* theirs) {
    // Never reused, or a stale version could match an entry that was removed and made again.
    static std::int64_t last_version = 1;
    const logond_write write = widen(theirs);
    need(write.key.size > 0 && write.key.size <= 2048 && write.value.size <= 16 * 1024 * 1024,
         "a key has 1 to 2048 bytes, and a value at most 16 MiB");
    std::int64_t version = 0;
    kv_get(write.key, nullptr, &version);
    if ((write.flags & LOGOND_WRITE_IF_VERSION) != 0 && write.version != version) {
      return LOGOND_CONFLICT;
    }
    if ((write.flags & LOGOND_WRITE_REMOVE) != 0) {
      world_->store.erase(copy(write.key));
    } else {
      world_->store[copy(write.key)] = {copy(write.value), ++last_version,
                                        to_time(write.expires_at),
                                        (write.flags & LOGOND_WRITE_SECRET) != 0};
    }
    return LOGOND_OK;
  }

  std::uint32_t kv_list(logond_bytes prefix, logond_bytes after, std::size_t limit,
                        logond_pairs* entries) {
    need(limit > 0 && limit <= 1000, "a page has 1 to 1000 entries");
    Pairs page;
    for (const auto& [key, entry] : live_store()) {
      if (page.size() < limit && key.starts_with(view(prefix)) && key > view(after)) {
        page.emplace_back(key, entry.value);
      }
    }
    *entries = lent_.pairs(lent_.keep(std::move(page)));
    return LOGOND_OK;
  }

  std::uint32_t end_sessions(logond_pairs keys, std::size_t* ended) {
    need(!world_->store_is_down, "the store is down");
    need(keys.count > 0, "end_sessions needs at least one key");
    world_->ended_sessions.push_back(copy(keys));
    if (ended != nullptr) {
      *ended = 1;
    }
    return LOGOND_OK;
  }

  FakeWorld* world_;
  bool creating_;
  std::vector<Answer> answers_;
  std::string last_error_;
  Lender lent_;
};

class FakeHost : public FakeWorld {
 public:
  using EntryPoint = const logond_plugin* (*)(const logond_host*);

  explicit FakeHost(const std::string& file) : FakeHost(load(file)) {}
  explicit FakeHost(EntryPoint entry) {
    const logond_plugin* theirs = entry(FakeCall::table());
    expect(theirs != nullptr && theirs->abi_major == LOGOND_ABI_MAJOR, "its ABI is another");
    table_ = widen(theirs);
    expect(table_.create != nullptr && table_.destroy != nullptr, "it lacks create or destroy");
    const std::lock_guard lock(FakeCall::mutex);
    FakeCall::newest = this;
  }

  ~FakeHost() {
    self_.reset();
    const std::lock_guard lock(FakeCall::mutex);
    FakeCall::newest = FakeCall::newest == this ? nullptr : FakeCall::newest;
  }

  // "done", or the plugin's refusal. A second call is a restart: the store stays.
  Answer create(const Pairs& settings = {}, const std::string& config_json = "{}") {
    self_.reset();
    Lender lender;
    const logond_setup setup{.struct_size = sizeof setup,
                             .provider = lend("test"),
                             .tenant = lend("uaa"),
                             .config_json = lend(config_json),
                             .settings = lender.pairs(settings),
                             .public_url = lend("https://login.test"),
                             .callback_url = lend("https://login.test/login/callback/test"),
                             .routes_url = lend("https://login.test/providers/test/")};
    FakeCall creation(*this, true);
    self_ = {table_.create(creation.handle(), &setup), table_.destroy};
    return self_ ? Answer::done() : only_answer(creation);
  }

  // Any operation: host.call(&logond_plugin::check_token, {.token = lend("…")}).
  template <typename Request>
  Answer call(void (*logond_plugin::*operation)(void*, logond_call*, const Request*),
              Request request = {}) {
    expect(self_ != nullptr, "create has not succeeded");
    expect(table_.*operation != nullptr, "it does not offer this operation");
    request.struct_size = sizeof request;
    FakeCall running(*this, false);
    (table_.*operation)(self_.get(), running.handle(), &request);
    return only_answer(running);
  }

  Answer check_password(const std::string& username, const std::string& password,
                        std::uint32_t flags = LOGOND_REQUEST_CAN_PROMPT) {
    return call(&logond_plugin::check_password,
                {0, lend(username), lend(password), lend("127.0.0.1"), flags});
  }

  Answer lookup(const std::string& username, const std::string& subject = "") {
    return call(&logond_plugin::lookup, {0, lend(username), lend(subject)});
  }

  Answer begin() { return flow(&logond_plugin::begin, {}, {}); }
  Answer abandon(const Answer& last) { return flow(&logond_plugin::abandon, last, {}); }
  Answer resume(const Answer& last, const std::vector<std::string>& typed) {
    return flow(&logond_plugin::resume, last, typed);
  }

 private:
  static void expect(bool condition, const std::string& otherwise) {
    if (!condition) {
      throw std::logic_error("the plugin under test: " + otherwise);
    }
  }

  static EntryPoint load(const std::string& file) {
    const std::string path = file.find('/') == std::string::npos ? "./" + file : file;
    void* library = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
    void* entry = library != nullptr ? dlsym(library, "logond_plugin_v1") : nullptr;
    expect(entry != nullptr, entry != nullptr ? "" : dlerror());
    return reinterpret_cast<EntryPoint>(entry);
  }

  static Answer only_answer(const FakeCall& ended) {
    expect(ended.answers().size() == 1, "it must answer exactly once");
    const Answer& answer = ended.answers().front();
    const Identity user = answer.identity.value_or(Identity{});
    const bool needs_user = answer.verdict == Verdict::accepted || answer.verdict == Verdict::found;
    expect(!needs_user || (!user.subject.empty() && !user.username.empty()),
           "this verdict needs an identity with a subject and a username");
    return answer;
  }

  Answer flow(decltype(&logond_plugin::begin) operation, const Answer& last,
              const std::vector<std::string>& typed) {
    Lender lender;
    return call(operation, {.flow_id = lend("flow"),
                            .state = lend(last.state),
                            .replies = lender.list(typed),
                            .login_hint = lend(""),
                            .client_address = lend("127.0.0.1"),
                            .flags = LOGOND_REQUEST_CAN_PROMPT});
  }

  logond_plugin table_{};
  std::unique_ptr<void, void (*)(void*)> self_{nullptr, nullptr};
};

}  // namespace logond::sdk
