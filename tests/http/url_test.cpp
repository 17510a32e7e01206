#include "core/http/url.hpp"

#include <gtest/gtest.h>

namespace logond::http {
namespace {

// The three parts, separated by spaces.
std::string parts_of(std::string_view text) {
  const auto url = parse_url(text);
  return url ? url->origin + " " + url->path + " " + url->rest : "refused";
}

void expect_refused(std::initializer_list<std::string_view> texts) {
  for (const auto text : texts) {
    EXPECT_EQ(parts_of(text), "refused") << text;
  }
}

TEST(Url, KeepsPathQueryAndFragmentAsGiven) {
  EXPECT_EQ(parts_of("https://a.test/A%2fb;c?x=%2F+&y=/?@#Top?"),
            "https://a.test /A%2fb;c ?x=%2F+&y=/?@#Top?");
  EXPECT_EQ(parts_of("https://a.test?@b.test"), "https://a.test / ?@b.test");
  EXPECT_EQ(parts_of("https://a.test#@b.test"), "https://a.test / #@b.test");
}

TEST(Url, WritesTheOriginAsABrowserDoes) {
  EXPECT_EQ(parts_of("HTTPS://A.Test:443"), "https://a.test / ");
  EXPECT_EQ(parts_of("http://a.test:080/"), "http://a.test / ");
  EXPECT_EQ(parts_of("http://a.test:/"), "http://a.test / ");
  EXPECT_EQ(parts_of("http://my_app:443/"), "http://my_app:443 / ");
  EXPECT_EQ(parts_of("http://127.0.0.1:8080/"), "http://127.0.0.1:8080 / ");
  EXPECT_EQ(parts_of("http://10.0.0.1.a.test/"), "http://10.0.0.1.a.test / ");
  EXPECT_EQ(parts_of("http://[2001:DB8:0::01]:81/"), "http://[2001:db8::1]:81 / ");
}

TEST(Url, EscapesOnlyWhatABrowserWould) {
  EXPECT_EQ(parts_of("http://a.test/é|[1]^?q={\"a\"}\\&p=5%#x#y"),
            "http://a.test /%C3%A9|[1]^ ?q={%22a%22}\\&p=5%#x#y");
}

TEST(Url, RefusesAllButAbsoluteHttp) {
  expect_refused({"", "/path", "//a.test/", "a.test", "http:a.test", "http:/a.test", "http://",
                  "http:///a.test", "http://:80/", "http:x//a.test", "ftp://a.test/",
                  "javascript://a.test/%0Aalert(1)"});
}

TEST(Url, RefusesUserinfo) {
  expect_refused({"https://a.test@b.test/", "https://@b.test/", "https://a.test:443@b.test/"});
}

TEST(Url, RefusesBlanksControlsAndBackslashes) {
  expect_refused({" https://a.test/", "https://a.test/a b", "https://a.\ttest/",
                  "https://a.test/?\r\nA:b", "https://a.test/\x7f", "https://a.test\\@b.test/",
                  "https://a.test/\\b.test", std::string_view("https://a.test\0/", 16)});
}

TEST(Url, RefusesHostsThatABrowserWouldRewrite) {
  expect_refused({"http://%61.test/", "http://é.test/", "http://a。test/", "http://a..test/",
                  "http://2130706433/", "http://0x7f.0.0.1/", "http://127.1/", "http://0177.0.0.1/",
                  "http://127.0.0.1./", "http://a.0x1/", "http://[::ffff:127.0.0.1]/",
                  "http://[v1.a]/", "http://[::1/", "http://[::1%25lo]/"});
}

TEST(Url, RefusesImpossiblePorts) {
  expect_refused({"http://a.test:0/", "http://a.test:65616/", "http://a.test:-1/",
                  "http://a.test:80x/", "http://a.test:80:80/", "http://a.test:4294967376/"});
}

}  // namespace
}  // namespace logond::http
