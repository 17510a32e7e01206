#include <future>

#include <gtest/gtest.h>

#include "tests/helpers/in_parallel.hpp"
#include "tests/helpers/scripted_instance.hpp"

namespace logond::host {
namespace {

using namespace std::chrono_literals;

const CheckPassword attempt{"alice", Secret("password")};

Answer vetted(const Answer& answer, const Request& request = attempt) {
  const auto script = [answer](const Request&) {
    return answer;
  };
  return Provider(roomy_provider("p"), std::make_shared<ScriptedInstance>(script)).ask(request);
}

TEST(Provider, PassesOnAGoodAcceptance) {
  const Answer answer = vetted(Answer::accepted({"1", "alice", "", "Two\nLines"}));
  EXPECT_EQ(answer.verdict, Verdict::accepted);
  EXPECT_EQ(answer.identity->name, "Two\nLines");
}

TEST(Provider, AnAcceptanceWithAnUnusableIdentityIsMisbehaviour) {
  for (const Identity& identity :
       {Identity{"", "alice"}, Identity{"1", ""}, Identity{"1", " \u200b"}, Identity{"1", "a\nb"},
        Identity{"\xff", "alice"}, Identity{std::string(3000, '1'), "alice"},
        Identity{"1", "alice", "\xff"},
        Identity{.subject = "1", .username = "a", .groups = {"\xff"}},
        Identity{.subject = "1", .username = "a", .flags = LOGOND_IDENTITY_ANONYMOUS}}) {
    const Answer answer = vetted(Answer::accepted(identity));
    EXPECT_EQ(answer.verdict, Verdict::unavailable);
    EXPECT_EQ(answer.code, "plugin_misbehaved");
  }
}

TEST(Provider, AVerdictThatDoesNotFitTheOperationIsMisbehaviour) {
  EXPECT_EQ(vetted(Answer::found({"1", "alice"})).code, "plugin_misbehaved");
  EXPECT_EQ(vetted(Answer::done()).code, "plugin_misbehaved");
  EXPECT_EQ(vetted({.verdict = static_cast<Verdict>(99)}).code, "plugin_misbehaved");
  EXPECT_EQ(vetted(Answer::accepted({"1", "alice"}), Lookup{"alice"}).code, "plugin_misbehaved");
}

TEST(Provider, ARefusalKeepsOnlyAUsableIdentity) {
  EXPECT_TRUE(vetted({.verdict = Verdict::locked, .identity = Identity{"1", "alice"}}).identity);
  EXPECT_FALSE(vetted({.verdict = Verdict::locked, .identity = Identity{"1", "\xff"}}).identity);
}

TEST(Provider, AnExceptionIsMisbehaviour) {
  const auto script = [](const Request&) -> Answer {
    throw std::logic_error("a bug");
  };
  Provider provider(roomy_provider("p"), std::make_shared<ScriptedInstance>(script));
  EXPECT_EQ(provider.ask(attempt).code, "plugin_misbehaved");
}

TEST(Provider, OneThatHangsTimesOutThenFillsUpAndIsNotAskedStaleQuestions) {
  std::promise<void> release;
  const auto instance =
      std::make_shared<ScriptedInstance>([released = release.get_future().share()](const Request&) {
        released.wait();
        return Answer::accepted({"1", "alice"});
      });
  Provider provider({.name = "p", .timeout = 300ms, .concurrency = 1, .queue = 1}, instance);
  while (instance->calls == 0) {
    provider.ask(attempt);
  }

  EXPECT_EQ(provider.ask(attempt).code, "timeout");
  EXPECT_EQ(provider.ask(attempt).code, "busy");

  release.set_value();
  while (provider.ask(attempt).verdict != Verdict::accepted) {
  }
  EXPECT_EQ(instance->calls, 2);
}

TEST(Provider, CallsToAPluginThatIsNotThreadSafeNeverOverlap) {
  std::atomic<int> inside = 0;
  const auto script = [&](const Request&) {
    EXPECT_EQ(++inside, 1);
    std::this_thread::sleep_for(2ms);
    --inside;
    return Answer{.verdict = Verdict::unknown_user};
  };
  Provider provider(roomy_provider("p"), std::make_shared<ScriptedInstance>(script, false));
  in_parallel(10, [&](int) { EXPECT_EQ(provider.ask(attempt).verdict, Verdict::unknown_user); });
}

}  // namespace
}  // namespace logond::host
