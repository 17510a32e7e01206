#include "core/http/form.hpp"

#include <gtest/gtest.h>

namespace logond::http {
namespace {

TEST(Parameters, DecodesNamesAndValues) {
  const Fields expected{{"a b", "1 + 1=2"}, {"name", "é"}, {"nul", std::string(1, '\0')}};
  EXPECT_EQ(Parameters::parse("a+b=1+%2b%201=2&n%61me=%C3%A9&nul=%00").all(), expected);
}

TEST(Parameters, KeepsBadEscapesAsTheyAre) {
  for (const std::string value : {"%", "100%", "%4", "%zz", "%4z", "%-1", "%%"}) {
    const auto parameters = Parameters::parse("a=" + value);
    EXPECT_EQ(parameters.get("a"), value);
  }
}

TEST(Parameters, TellsEmptyFromAbsent) {
  const auto parameters = Parameters::parse("&&empty=&bare&");
  EXPECT_EQ(parameters.all(), (Fields{{"empty", ""}, {"bare", ""}}));
  EXPECT_TRUE(parameters.has("bare"));
  EXPECT_FALSE(parameters.has("absent"));
  EXPECT_EQ(parameters.get("absent"), "");
}

TEST(Parameters, GivesTheFirstOfRepeatsAndReportsThem) {
  const auto parameters = Parameters::parse("a=1&b=2&%61=3");
  EXPECT_EQ(parameters.get("a"), "1");
  EXPECT_TRUE(parameters.has_repeats());
  EXPECT_FALSE(Parameters::parse("a=1&A=1&b=1").has_repeats());
}

TEST(Parameters, QueryAndFormDoNotMix) {
  const Request request{
      .query = "from=query",
      .headers = {{"content-type", "Application/X-WWW-Form-Urlencoded ; charset=UTF-8"}},
      .body = "from=body"};
  EXPECT_EQ(query_of(request).all(), (Fields{{"from", "query"}}));
  EXPECT_EQ(form_of(request).all(), (Fields{{"from", "body"}}));
}

TEST(Parameters, ABodyOfAnotherTypeIsNoForm) {
  for (const char* type : {"", "text/plain", "application/x-www-form-urlencoded-not"}) {
    EXPECT_FALSE(form_of({.headers = {{"Content-Type", type}}, .body = "a=1"}).has("a")) << type;
  }
}

}  // namespace
}  // namespace logond::http
