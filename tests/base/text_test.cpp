#include <gtest/gtest.h>

#include "core/base/clock.hpp"
#include "support/encoding.hpp"
#include "support/unicode.hpp"

namespace logond {
namespace {

using namespace std::chrono_literals;

TEST(FoldName, SpellingsThatADirectoryMatchesAreOneName) {
  for (const char* spelling : {"Alice Adams", "alİce adams", " ALICE   ADAMS\t",
                               "ａｌｉｃｅ\u3000ａｄａｍｓ", "al\u00adice\u00a0ad\u200bams"}) {
    EXPECT_EQ(fold_name(spelling), "alice adams") << spelling;
  }
  EXPECT_EQ(fold_name("Ju\u0308rgen Straße"), "jürgen strasse");
}

TEST(FoldName, DifferentNamesStayDifferent) {
  EXPECT_NE(fold_name("jurgen"), fold_name("jürgen"));
  EXPECT_NE(fold_name("al ice"), fold_name("alice"));
}

TEST(FoldName, TakesBytesThatAreNotText) {
  EXPECT_EQ(fold_name("A\xff"), "a\ufffd");
  EXPECT_EQ(fold_name(""), "");
}

TEST(Printable, LeavesNothingThatStartsALineOrSteersATerminal) {
  EXPECT_EQ(printable("jürgen\n\x1b[2J\xff\u2028"), R"(jürgen\x0a\x1b[2J\xff\xe2\x80\xa8)");
}

TEST(SingleLine, RefusesControlCharactersAndStrayBytes) {
  EXPECT_TRUE(is_single_line("密码 <b>"));
  for (const std::string_view text : {"a\nb", "a\tb", "a\u0085b", "a\xc0\x80"}) {
    EXPECT_FALSE(is_single_line(text));
  }
  EXPECT_FALSE(is_single_line(std::string_view("a\0b", 3)));
}

TEST(Encoding, Base64UrlHasNoPaddingAndRefusesOtherAlphabets) {
  EXPECT_EQ(to_base64url("\xfb\xff"), "-_8");
  EXPECT_EQ(from_base64url("-_8"), "\xfb\xff");
  EXPECT_FALSE(from_base64url("+/8="));
}

TEST(Encoding, PercentEncodingKeepsOnlyUnreservedCharacters) {
  EXPECT_EQ(percent_encode("a-b~ &=/ü"), "a-b~%20%26%3D%2F%C3%BC");
}

TEST(Clock, FormatsTimesAndDurations) {
  EXPECT_EQ(format_time(Time(951782400007ms)), "2000-02-29T00:00:00.007Z");
  EXPECT_EQ(format_duration(90s), "90s");
  EXPECT_EQ(format_duration(48h), "2d");
  EXPECT_EQ(format_duration(1500ms), "1500ms");
}

}  // namespace
}  // namespace logond
