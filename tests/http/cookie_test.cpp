#include "core/http/cookie.hpp"

#include <stdexcept>

#include <gmock/gmock.h>

namespace logond::http {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

TEST(Cookies, GivesEveryValueOfANameOverAllHeaders) {
  const Request request{
      .headers = {{"Cookie", "id=1; other=2;id=a=b"}, {"Cookie2", "id=no"}, {"cookie", "id=3"}}};
  EXPECT_THAT(cookie_values(request, "id"), ElementsAre("1", "a=b", "3"));
}

TEST(Cookies, NamesMatchExactly) {
  const Request request{.headers = {{"Cookie", "ID=1; xid=2; idx=3; other=id=4; id"}}};
  EXPECT_THAT(cookie_values(request, "id"), IsEmpty());
}

TEST(Cookies, MalformedNeighboursHideNothing) {
  const Request request{.headers = {{"Cookie", R"(;; bare; =x; json={"a": "b, c}; id=1 ; é=")"}}};
  EXPECT_THAT(cookie_values(request, "id"), ElementsAre("1"));
}

TEST(Cookies, AreAlwaysHttpOnlyAndLax) {
  EXPECT_EQ(to_header({.name = "id", .value = "1"}), "id=1; HttpOnly; SameSite=Lax");
  EXPECT_EQ(to_header({"id", "1", "/logon", "example.com", true, 2min}),
            "id=1; Path=/logon; Domain=example.com; Max-Age=120; Secure; HttpOnly; SameSite=Lax");
}

TEST(Cookies, OnlyAnAgeOfZeroOrLessRemovesOne) {
  EXPECT_THAT(to_header({.name = "id", .max_age = 1ms}), HasSubstr("Max-Age=1;"));
  EXPECT_THAT(to_header({.name = "id", .max_age = 0s}), HasSubstr("Max-Age=0;"));
  EXPECT_THAT(to_header({.name = "id", .max_age = -5s}), HasSubstr("Max-Age=0;"));
}

TEST(Cookies, AValueCannotAddAnAttribute) {
  EXPECT_THROW(to_header({.name = "id", .value = "1; Domain=example.com"}), std::invalid_argument);
}

}  // namespace
}  // namespace logond::http
