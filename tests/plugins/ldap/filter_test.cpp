#include "plugins/ldap/filter.hpp"

#include <gtest/gtest.h>

namespace logond::ldap {
namespace {

using namespace std::string_view_literals;

TEST(LdapFilter, EscapesWhatHasMeaningInAFilter) {
  EXPECT_EQ(equals("uid", R"(a*(x)\y)"), R"((uid=a\2a\28x\29\5cy))");
}

TEST(LdapFilter, NulDoesNotEndAValue) {
  EXPECT_EQ(escape_value("alice\0x\xff"sv), R"(alice\00x\ff)");
}

TEST(LdapFilter, FillsEveryPlaceholderAndNoneInTheName) {
  EXPECT_EQ(with_username("(|(uid={username})(mail={username}@a))", "{username}"),
            R"((|(uid=\7busername\7d)(mail=\7busername\7d@a)))");
}

TEST(LdapFilter, AnyUsernameKeepsTheOtherConditions) {
  EXPECT_EQ(with_any_username("(&(ou=staff)(|(uid={username})(mail={username}@a)))"),
            "(&(ou=staff)(|(uid=*)(mail=*)))");
}

TEST(LdapFilter, AnyUsernameDropsAMatchingRule) {
  EXPECT_EQ(with_any_username("(uid:caseExactMatch:={username})"), "(uid=*)");
  EXPECT_EQ(with_any_username("(:caseExactMatch:={username})"), "(objectClass=*)");
}

TEST(LdapFilter, AcceptsEachKindOfFilter) {
  for (const char* text : {"(uid={username})", "(cn=a*b*)", "(age>=5)", R"((cn=a\2a))",
                           "(&(a=b)(!(c=d))(|(e=f)(g~=h)))", "(&\n  (a=b)\n  (c=d)\n)",
                           "(userAccountControl:1.2.840.113556.1.4.803:=2)", "(:dn:2.5.13.5:=a)"}) {
    EXPECT_TRUE(is_filter(text)) << text;
  }
}

TEST(LdapFilter, RefusesWhatIsMalformed) {
  for (const char* text :
       {"", "uid=a", "(uid=a", "(uid=a))", "(a=b)(c=d)", "(uid)", "(=a)", "(&)", "(!(a=b)(c=d))",
        "(a=(b)", R"((a=b\))", R"((a=\zz))", "(a=**)", "(a>=b*)", "(:=a)", "({username}=a)"}) {
    EXPECT_FALSE(is_filter(text)) << text;
  }
}

}  // namespace
}  // namespace logond::ldap
