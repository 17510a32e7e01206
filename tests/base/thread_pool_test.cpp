#include "core/base/thread_pool.hpp"

#include <atomic>
#include <latch>

#include <gtest/gtest.h>

namespace logond {
namespace {

SteadyTime in_a_minute() {
  return steady_now() + std::chrono::minutes(1);
}

TEST(ThreadPool, RunsUpToItsThreadsAtOnceAndRefusesBeyondItsQueue) {
  ThreadPool pool({.threads = 3, .queue = 1});
  std::latch started(3);
  std::latch release(1);
  std::atomic<bool> queued_ran = false;
  for (int task = 0; task < 3; ++task) {
    ASSERT_TRUE(pool.submit([&] {
      started.count_down();
      release.wait();
    }));
  }
  started.wait();

  EXPECT_TRUE(pool.submit([&] { queued_ran = true; }));
  EXPECT_FALSE(pool.submit([] {}));
  EXPECT_FALSE(pool.wait_until_idle(steady_now()));
  EXPECT_FALSE(queued_ran);

  release.count_down();
  EXPECT_TRUE(pool.wait_until_idle(in_a_minute()));
  EXPECT_TRUE(queued_ran);
}

TEST(ThreadPool, OutlivesATaskThatThrows) {
  ThreadPool pool({.threads = 1, .queue = 1});
  std::atomic<bool> ran = false;
  ASSERT_TRUE(pool.submit([] { throw std::runtime_error("a bug"); }));
  ASSERT_TRUE(pool.submit([&] { ran = true; }));
  EXPECT_TRUE(pool.wait_until_idle(in_a_minute()));
  EXPECT_TRUE(ran);
}

}  // namespace
}  // namespace logond
