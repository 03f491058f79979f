#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <string>
#include <vector>

#include <benchmark/benchmark.h>

namespace ptlink::bench {

using Clock = std::chrono::steady_clock;

/// What a ratio must be.
struct Target {
  enum class Kind { none, at_most, at_least };

  Kind kind = Kind::none;
  double bound = 0;
};

inline Target at_most(double bound) {
  return {Target::Kind::at_most, bound};
}

inline Target at_least(double bound) {
  return {Target::Kind::at_least, bound};
}

/// One line of the table. The target applies to `ours / theirs`, or to `ours` if `beside` is empty.
struct Row {
  std::string measure{};
  std::string unit{};
  double ours = 0;
  std::string beside{};
  double theirs = 0;
  Target target{};
};

/// Rows with the same `measure` and `beside` are runs of one measurement. The table gives their
/// medians and the range of their ratios, and each run must meet the target.
void add_row(Row row);
void print_table();

inline double median(std::vector<double> samples) {
  const auto middle = samples.begin() + std::ssize(samples) / 2;
  std::ranges::nth_element(samples, middle);
  return *middle;
}

template <typename Duration>
double in_microseconds(Duration duration) {
  return std::chrono::duration<double, std::micro>{duration}.count();
}

template <typename Action>
double microseconds_for(Action action) {
  const Clock::time_point start = Clock::now();
  action();
  return in_microseconds(Clock::now() - start);
}

}  // namespace ptlink::bench
