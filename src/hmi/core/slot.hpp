#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "hmi/core/timing.hpp"
#include "hmi/tags/coding.hpp"

namespace ptlink::hmi {

/// Counts the syncs begun, so that each knows which values were set before it.
using SyncNumber = std::uint64_t;
inline constexpr SyncNumber every_sync = 0;
inline constexpr SyncNumber no_sync = std::numeric_limits<SyncNumber>::max();

/// Where a write waits for its turn.
enum class Lane : std::uint8_t { changes, moving, restore };

/// What is known of one tag, or of the screen or the buzzer.
struct Slot {
  std::optional<Raw> wanted{};  ///< The latest value, the program's or the operator's.
  std::optional<Raw> shown{};   ///< What the terminal was last known to hold.
  std::vector<Raw> sent{};      ///< The writes since then, which may not have run. Latest last.
  /// A value that went missing. It is written once more, to see whether the slot can hold it.
  std::optional<Raw> on_test{};

  // The terminal held `shown` from no later than `shown_since` until at least `seen`.
  TimePoint shown_since = long_ago;
  TimePoint seen = long_ago;
  TimePoint written = long_ago;
  TimePoint notified = long_ago;
  TimePoint set_at = long_ago;
  TimePoint set_again_at = long_ago;

  SyncNumber unsent_for = no_sync;       ///< The first sync that waits for a value to be sent.
  SyncNumber unconfirmed_for = no_sync;  ///< The first that waits for the terminal's word.

  std::size_t widest = 0;  ///< The most digits or characters that it has been read to hold.
  int open_readings = 0;   ///< Readings that differed, and may or may not be the operator's.
  Lane lane = Lane::restore;
  bool read_back = false;  ///< `shown` was read, and not just acknowledged.
  bool unread = false;     ///< It may have changed unseen.
  bool forced = false;     ///< The program has just set this input, so it is written unread.
  bool heard_of = false;   ///< A notification may have told of an entry, so it is read first.
  bool writing = false;
  bool refused = false;  ///< The latest write.

  /// What the terminal holds if all went well.
  [[nodiscard]] const Raw* expected() const {
    if (!sent.empty()) {
      return &sent.back();
    }
    return shown ? &*shown : nullptr;
  }
  [[nodiscard]] bool differs() const {
    return wanted && (expected() == nullptr || *expected() != *wanted);
  }
  /// An unseen change does not matter if a first value is about to be written anyway.
  [[nodiscard]] bool needs_reading() const {
    return !sent.empty() || (unread && (shown || !wanted));
  }
};

}  // namespace ptlink::hmi
