#pragma once

#include <algorithm>
#include <cstddef>
#include <stdexcept>
#include <string_view>

namespace ptlink::test {

/// Each fuzz target defines this. A crash, or an exception that escapes, is a finding.
void fuzz(std::string_view bytes);

/// Makes a finding of a broken promise.
inline void require(bool holds, const char* promise) {
  if (!holds) {
    throw std::logic_error{promise};
  }
}

/// Deals a fuzzer's bytes out as choices. Once they are used up, every choice is zero.
class FuzzInput {
 public:
  explicit FuzzInput(std::string_view bytes) : rest_{bytes} {}

  [[nodiscard]] bool empty() const { return rest_.empty(); }

  /// From 0 up to, but not including, `bound`, which is at most 65536.
  int below(int bound) {
    int number = 0;
    for (const char byte : take(bound > 256 ? 2 : 1)) {
      number = number * 256 + static_cast<unsigned char>(byte);
    }
    return number % bound;
  }

  bool flag() { return below(2) == 1; }

  /// Up to 255 bytes.
  std::string_view chunk() { return take(static_cast<std::size_t>(below(256))); }

  std::string_view rest() { return take(rest_.size()); }

 private:
  std::string_view take(std::size_t size) {
    const std::string_view bytes = rest_.substr(0, size);
    rest_.remove_prefix(bytes.size());
    return bytes;
  }

  std::string_view rest_;
};

}  // namespace ptlink::test
