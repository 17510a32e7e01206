// The fake host, with plugins that are linked in.
#include <functional>

#include <gtest/gtest.h>
#include <logond/plugin.hpp>
#include <logond/testing.hpp>

namespace logond::sdk {
namespace {

using namespace std::chrono_literals;

// Its health runs whatever the test puts in `script`.
struct Scripted {
  static inline std::function<void(const Call&)> script;

  Scripted(const Call& call, const Setup& setup) {
    if (setup.flag("eager")) {
      call.get("key");
    }
  }

  Answer health(const Call& call, const PlainRequest& /*request*/) {
    script(call);
    return Answer::done();
  }

  Answer begin(const Call& /*call*/, const FlowRequest& /*request*/) {
    return {.verdict = Verdict::prompt, .state = "round 1"};
  }

  Answer abandon(const Call& /*call*/, const FlowRequest& request) {
    return Answer::because(Verdict::done, "", std::string(request.state));
  }

  Answer lookup(const Call& /*call*/, const UserQuery& /*query*/) { return Answer::found({}); }
};

const logond_plugin* scripted(const logond_host* host) {
  return Adapter<Scripted>::enter(host, "{}");
}

// Answers as many times as the user's name is long.
const logond_plugin* repeating(const logond_host* host) {
  static logond_plugin table = *scripted(host);
  table.lookup = [](void* /*self*/, logond_call* call, const logond_user_query* query) {
    for (std::size_t count = 0; count < query->username.size; ++count) {
      FakeCall::table()->answer(call, Lender().answer({.verdict = Verdict::unknown_user}));
    }
  };
  return &table;
}

struct Fake : testing::Test {
  Fake() { host.create(); }

  // Gives the error of the service that failed, if any did.
  std::string run(std::function<void(const Call&)> script) {
    Scripted::script = std::move(script);
    return host.call(&logond_plugin::health).detail;
  }

  FakeHost host{scripted};
};

TEST_F(Fake, WritesOnlyAtTheVersionGiven) {
  const auto script = [](const Call& call) {
    EXPECT_TRUE(call.put("key", "one", {.if_version = 0}));
    EXPECT_FALSE(call.put("key", "two", {.if_version = 0}));
    const std::int64_t first = call.get("key")->version;
    EXPECT_TRUE(call.remove("key", first));
    EXPECT_TRUE(call.put("key", "three", {.secret = true}));
    EXPECT_FALSE(call.remove("key", first));
  };
  EXPECT_EQ(run(script), "");
  EXPECT_EQ(host.store.at("key").value, "three");
  EXPECT_TRUE(host.store.at("key").secret);
}

TEST_F(Fake, ListsLiveEntriesInPages) {
  host.store = {{"a1", {"1"}}, {"a2", {"2", 1, host.now + 1s}}, {"a3", {"3"}}, {"b", {"4"}}};
  Pairs page;
  run([&](const Call& call) { page = call.list("a", "", 2); });
  EXPECT_EQ(page, (Pairs{{"a1", "1"}, {"a2", "2"}}));
  host.now += 1s;
  run([&](const Call& call) { page = call.list("a", "a1", 10); });
  EXPECT_EQ(page, (Pairs{{"a3", "3"}}));
}

TEST_F(Fake, FailsWhereTheRealHostWould) {
  EXPECT_NE(run([](const Call& call) { call.put("", "value"); }), "");
  EXPECT_NE(run([](const Call& call) { call.list("", "", 1001); }), "");
  EXPECT_NE(run([](const Call& call) { call.end_sessions({}); }), "");
  EXPECT_NE(run([](const Call& call) { EXPECT_FALSE(call.use_once("key", call.now())); }), "");
  EXPECT_EQ(run([](const Call& call) { call.fetch({}); }), "the test has no reply for this fetch");
  host.time_left = 0s;
  EXPECT_EQ(run([](const Call& call) { call.get("key"); }), "the operation's deadline has passed");
  EXPECT_EQ(host.create({{"eager", "true"}}).detail, "this service does not work in create");
}

TEST_F(Fake, RecordsTheLogAndEndedSessions) {
  run([](const Call& call) {
    call.log(LOGOND_LOG_INFO, "in a call");
    Call(*FakeCall::table(), nullptr).log(LOGOND_LOG_ERROR, "in none");
    call.end_sessions({{"sid", "1"}});
    EXPECT_NE(call.random(16), call.random(16));
  });
  EXPECT_EQ(host.log,
            (decltype(host.log){{LOGOND_LOG_INFO, "in a call"}, {LOGOND_LOG_ERROR, "in none"}}));
  EXPECT_EQ(host.ended_sessions.at(0), (Pairs{{"sid", "1"}}));
}

TEST_F(Fake, HandsTheStateBack) {
  EXPECT_EQ(host.abandon(host.begin()).detail, "round 1");
}

TEST_F(Fake, ThrowsForWhatBreaksTheRules) {
  EXPECT_THROW(host.lookup("nameless"), std::logic_error);
  EXPECT_THROW(host.check_password("not", "offered"), std::logic_error);
  EXPECT_THROW(FakeHost("absent.so"), std::logic_error);

  FakeHost other(repeating);
  EXPECT_THROW(other.lookup("1"), std::logic_error);
  other.create();
  EXPECT_THROW(other.lookup(""), std::logic_error);
  EXPECT_EQ(other.lookup("1").verdict, Verdict::unknown_user);
  EXPECT_THROW(other.lookup("22"), std::logic_error);
}

}  // namespace
}  // namespace logond::sdk
