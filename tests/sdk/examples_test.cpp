// Both examples, loaded from their files into the fake host.
#include <crypt.h>

#include <gtest/gtest.h>
#include <logond/testing.hpp>

#include "tests/helpers/temporary_folder.hpp"

namespace logond::sdk {
namespace {

using namespace std::literals;

std::string hash_of(const char* password, const char* setting = "$2y$04$abcdefghijklmnopqrstuu") {
  return crypt(password, setting);
}

struct Htpasswd : testing::Test {
  void use(const std::string& content) {
    ASSERT_EQ(host.create({{"file", folder.write("users", content)}}).verdict, Verdict::done);
  }

  TemporaryFolder folder;
  FakeHost host{EXAMPLES "/htpasswd.so"};
};

TEST_F(Htpasswd, AcceptsEachStrongKindOfHash) {
  for (const char* setting :
       {"$2y$04$abcdefghijklmnopqrstuu", "$5$salt", "$6$salt", "$y$j75$salt"}) {
    use("alice:" + hash_of("right", setting));
    const Answer answer = host.check_password("alice", "right");
    ASSERT_EQ(answer.verdict, Verdict::accepted) << setting;
    EXPECT_EQ(answer.identity->subject, "alice");
    EXPECT_EQ(host.check_password("alice", "wrong").verdict, Verdict::wrong_password) << setting;
  }
}

TEST_F(Htpasswd, ReadsCrlfCommentsAndAThirdField) {
  const std::string hash = hash_of("right");
  use("# staff\r\n\r\n#old:" + hash + "\r\nalice:" + hash + "\r\nbob:" + hash + ":Bob B\r\n");
  EXPECT_EQ(host.check_password("alice", "right").verdict, Verdict::accepted);
  EXPECT_EQ(host.check_password("bob", "right").verdict, Verdict::accepted);
  EXPECT_EQ(host.check_password("#old", "right").verdict, Verdict::unknown_user);
}

TEST_F(Htpasswd, MatchesOnlyAWholeName) {
  const std::string hash = hash_of("right");
  use("alice:" + hash + "\n:" + hash + "\ncarol\n");
  for (const std::string& name : {"ali"s, "alicea"s, "alice:"s, "alice\0"s, ""s, "carol\n"s}) {
    EXPECT_EQ(host.check_password(name, "right").verdict, Verdict::unknown_user) << name;
  }
}

TEST_F(Htpasswd, RefusesAnEmptyAHugeAndACutPassword) {
  use("alice:" + hash_of("right") + "\nblank:" + hash_of(""));
  EXPECT_EQ(host.check_password("blank", "").verdict, Verdict::wrong_password);
  EXPECT_EQ(host.check_password("alice", "right\0more"s).verdict, Verdict::wrong_password);
  EXPECT_EQ(host.check_password("alice", std::string(9999, 'x')).verdict, Verdict::wrong_password);
}

TEST_F(Htpasswd, RefusesAHashThatIsOnlyItsSalt) {
  use("alice:$6$salt$");
  EXPECT_EQ(host.check_password("alice", "any").verdict, Verdict::wrong_password);
}

TEST_F(Htpasswd, SaysThatAHashIsUnsupported) {
  for (const std::string& hash : {"$apr1$salt$abcdefghijklmnopqrstu."s, "{SHA}abc="s, "right"s, ""s,
                                  hash_of("right", "ab"), "!" + hash_of("right")}) {
    use("alice:" + hash);
    const Answer answer = host.check_password("alice", "right");
    EXPECT_EQ(answer.verdict, Verdict::refused) << hash;
    EXPECT_EQ(answer.code, "unsupported_hash") << hash;
  }
}

TEST_F(Htpasswd, SeesAChangeAtOnce) {
  use("");
  EXPECT_EQ(host.lookup("alice").verdict, Verdict::unknown_user);
  folder.write("users", "alice:" + hash_of("right"));
  EXPECT_EQ(host.lookup("alice").verdict, Verdict::found);
  EXPECT_EQ(host.lookup("", "alice").verdict, Verdict::found);
}

TEST_F(Htpasswd, AnUnreadableFileIsAnOutageAndABadSetting) {
  use("");
  const std::string file = folder.path_of("users");
  std::filesystem::remove(file);
  EXPECT_EQ(host.check_password("alice", "right").verdict, Verdict::unavailable);
  std::filesystem::create_directory(file);
  EXPECT_EQ(host.check_password("alice", "right").verdict, Verdict::unavailable);
  EXPECT_EQ(host.create({{"file", file + "/none"}}).detail,
            "cannot read " + file + "/none: No such file or directory");
}

struct TwoStep : testing::Test {
  TwoStep() { host.create({{"url", "https://hr.test"}, {"token", "abc"}}); }

  Answer give_password(const std::optional<HttpResponse>& reply) {
    host.replies = {reply};
    return host.check_password("A", "&=");
  }

  Answer give_code(const std::string& code, std::uint32_t status) {
    const Answer question = give_password(alice);
    host.replies = {HttpResponse{status}};
    return host.resume(question, {code});
  }

  HttpResponse alice{200, {{"user-id", "7"}, {"user-name", "alice"}}};
  FakeHost host{EXAMPLES "/two-step.so"};
};

TEST_F(TwoStep, APasswordAloneOnlyEarnsAQuestion) {
  const Answer answer = give_password(alice);
  EXPECT_EQ(answer.verdict, Verdict::prompt);
  EXPECT_EQ(answer.prompts.at(0).purpose, "one-time-code");
  EXPECT_EQ(host.fetches.at(0).url, "https://hr.test/password");
  EXPECT_EQ(host.fetches.at(0).headers.at(0).second, "Bearer abc");
  EXPECT_EQ(host.fetches.at(0).body, "username=%41&password=%26%3D");
}

TEST_F(TwoStep, TellsARefusalFromAnOutage) {
  EXPECT_EQ(give_password(HttpResponse{401}).verdict, Verdict::wrong_password);
  EXPECT_EQ(give_password(HttpResponse{404}).verdict, Verdict::unknown_user);
  EXPECT_EQ(give_password(HttpResponse{500, alice.headers}).verdict, Verdict::unavailable);
  EXPECT_EQ(give_password(HttpResponse{200}).verdict, Verdict::unavailable);
  EXPECT_EQ(give_password(std::nullopt).verdict, Verdict::unavailable);
  EXPECT_EQ(give_code("123456", 401).verdict, Verdict::wrong_password);
  EXPECT_EQ(give_code("123456", 500).verdict, Verdict::unavailable);
}

TEST_F(TwoStep, ACodeWorksOnceInItsLifetime) {
  const Answer answer = give_code("123456", 200);
  ASSERT_EQ(answer.verdict, Verdict::accepted);
  EXPECT_EQ(answer.identity->subject, "7");
  EXPECT_EQ(answer.identity->username, "alice");
  EXPECT_EQ(give_code("123456", 200).code, "code_used");
  EXPECT_EQ(give_code("123 456", 200).code, "wrong_code");
  host.now += 10min;
  EXPECT_EQ(give_code("123456", 200).verdict, Verdict::accepted);
}

TEST_F(TwoStep, AcceptsNoCodeThatItCannotRemember) {
  host.store_is_down = true;
  EXPECT_EQ(give_code("123456", 200).verdict, Verdict::unavailable);
}

TEST_F(TwoStep, AcceptsNoCodeWithoutAPassword) {
  host.replies = {HttpResponse{200}};
  EXPECT_EQ(host.resume({}, {"123456"}).verdict, Verdict::refused);
}

TEST_F(TwoStep, RefusesAUrlWithoutTls) {
  EXPECT_EQ(host.create({{"url", "http://hr.test"}}).checks.at(0).name, "url");
}

}  // namespace
}  // namespace logond::sdk
