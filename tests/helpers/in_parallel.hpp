#pragma once

#include <thread>
#include <vector>

namespace logond {

// Runs work(0) to work(count - 1), each on a thread of its own, and waits for them all.
template <typename Work>
void in_parallel(int count, Work work) {
  std::vector<std::jthread> threads;
  threads.reserve(count);
  for (int index = 0; index < count; ++index) {
    threads.emplace_back(work, index);
  }
}

}  // namespace logond
