#include "core/base/crypto.hpp"

#include <gtest/gtest.h>

namespace logond {
namespace {

TEST(Sealer, OpensOnlyWithItsKeyAndContext) {
  const Sealer sealer(Secret("the master key"));
  const std::string sealed = sealer.seal("a private key", "row 1");

  EXPECT_EQ(sealed.find("private"), std::string::npos);
  EXPECT_EQ(sealer.open(sealed, "row 1")->reveal(), "a private key");
  EXPECT_FALSE(sealer.open(sealed, "row 2"));
  EXPECT_FALSE(Sealer(Secret("another key")).open(sealed, "row 1"));
}

TEST(Sealer, RefusesWhatWasChangedOrCutShort) {
  const Sealer sealer(Secret("the master key"));
  std::string sealed = sealer.seal("a private key", "");
  EXPECT_FALSE(sealer.open(sealed.substr(0, 10), ""));
  sealed[30] = static_cast<char>(~sealed[30]);
  EXPECT_FALSE(sealer.open(sealed, ""));
}

TEST(Sealer, NeverSealsTheSameWayTwice) {
  const Sealer sealer(Secret("the master key"));
  EXPECT_NE(sealer.seal("value", ""), sealer.seal("value", ""));
}

TEST(Secret, WipingClearsTheWholeBuffer) {
  std::string text(100, 'x');
  text.resize(10);
  const char* buffer = text.data();
  wipe(text);
  EXPECT_EQ(std::string_view(buffer, 100).find('x'), std::string_view::npos);
}

}  // namespace
}  // namespace logond
