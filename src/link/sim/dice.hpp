#pragma once

#include <climits>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <random>
#include <string>

namespace ptlink::sim {

/// Seeded random choices. The standard distributions differ between libraries; these do not.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_{seed} {}

  /// From 0 up to, but not including, the positive `bound`.
  template <typename Integer>
  Integer below(Integer bound) {
    return static_cast<Integer>(engine_() % static_cast<std::uint64_t>(bound));
  }

  /// From 0 up to, but not including, 1.
  double fraction() {
    constexpr int precision = std::numeric_limits<double>::digits;
    constexpr int spare_bits = std::numeric_limits<std::uint64_t>::digits - precision;
    return std::ldexp(static_cast<double>(engine_() >> spare_bits), -precision);
  }

  char byte() { return static_cast<char>(below(UCHAR_MAX + 1)); }

  std::string bytes(std::size_t count) {
    std::string result(count, '\0');
    for (char& each : result) {
      each = byte();
    }
    return result;
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace ptlink::sim
