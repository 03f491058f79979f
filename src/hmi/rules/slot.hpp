#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>

#include "hmi/tags/coding.hpp"

namespace ptlink::hmi {

/// Orders what happens at the terminal. Each command and each notification takes the next one.
using Stamp = std::uint64_t;

/// Counts the syncs begun, so that each knows which values were set before it.
using Mark = std::uint64_t;
inline constexpr Mark every_sync = 0;
inline constexpr Mark no_sync = std::numeric_limits<Mark>::max();

/// What is known of one tag, or of the screen or the buzzer.
struct Slot {
  /// After so many failures it gets a frame of its own, lest it take its neighbours with it.
  static constexpr int failures_to_isolate = 2;
  static constexpr int failures_to_give_up = 4;
  static constexpr std::uint32_t streaming_heat = 8;

  std::optional<Raw> wanted{};     ///< The latest value, the program's or the operator's.
  std::optional<Raw> shown{};      ///< What the terminal was last known to hold.
  std::optional<Raw> attempted{};  ///< A write since then, which may or may not have run.

  Stamp seen = 0;  ///< When it last held `shown`, or for a suspect what it held before.
  Stamp notified = 0;
  Stamp written = 0;
  /// When it was read with a value that nothing explains yet: a missed entry, or a wipe.
  std::optional<Stamp> suspect{};

  Mark unsent_for = no_sync;    ///< The first sync that waits for a value to be sent.
  Mark unproven_for = no_sync;  ///< The first that waits for the terminal to confirm one.

  /// Counts the program's changes, and halves with each round.
  std::uint32_t heat = 0;
  std::uint64_t heated_in = 0;
  std::uint64_t repeated_in = 0;  ///< The round in which the program last set it to the same.

  int failures = 0;
  bool sending = false;
  bool doubted = false;  ///< It may have changed unseen.

  [[nodiscard]] bool dirty() const { return wanted && wanted != (attempted ? attempted : shown); }
  /// A doubt does not matter if a first value is about to be written anyway.
  [[nodiscard]] bool needs_reading() const { return attempted || (doubted && (shown || !wanted)); }
  [[nodiscard]] bool isolated() const { return failures >= failures_to_isolate; }
  [[nodiscard]] bool given_up() const { return failures >= failures_to_give_up; }
  [[nodiscard]] bool holds_up(Mark sync) const {
    return std::min(unsent_for, unproven_for) <= sync;
  }

  [[nodiscard]] bool streams() const { return heat >= streaming_heat; }

  void count_change(std::uint64_t round) {
    const std::uint64_t halvings = std::min<std::uint64_t>(round - heated_in, streaming_heat);
    heat = std::min((heat >> halvings) + 1, 2 * streaming_heat);
    heated_in = round;
  }

  /// The latest value is on its way, or needs no write.
  void mark_sent() {
    unproven_for = std::min(unproven_for, unsent_for);
    unsent_for = no_sync;
  }
};

}  // namespace ptlink::hmi
