#pragma once

#include <chrono>
#include <functional>
#include <thread>

namespace ptlink::test {

/// Waits for another thread to make `condition` true. Returns false after a minute.
[[nodiscard]] inline bool eventually(const std::function<bool()>& condition) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes{1};
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) {
      return false;
    }
    std::this_thread::yield();
  }
  return true;
}

}  // namespace ptlink::test
