#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>

#include <ptlink/transfer/options.hpp>

#include "link/session/time.hpp"
#include "transfer/session/transcript.hpp"

namespace ptlink::transfer {

/// How long a silence must be before anything is concluded from it.
inline session::Duration patience_of(const Options& options) {
  return std::max(options.patience, options.link.timeout);
}

/// What has been seen of how the terminal reads the manual. It lasts from one command to the next.
class Habits {
 public:
  /// Where in an answer the terminal may stop and wait for `}`.
  enum class Place { after_announcement, in_screen, between_screens, in_data };
  enum class Pause { unknown, waits, goes_on };

  Pause& at(Place place) { return pauses_.at(static_cast<std::size_t>(place)); }
  [[nodiscard]] Pause at(Place place) const { return pauses_.at(static_cast<std::size_t>(place)); }

  /// The time to leave between `y` and the next `x`, since the terminal may ignore its input while
  /// it resumes RUN.
  [[nodiscard]] session::Duration rest(const Options& options, Rest kind) const {
    // As parts of the patience; by default 50 ms, 250 ms, 1 s and 2 s.
    constexpr std::array<int, rest_levels> divisors{200, 40, 10, 5};
    const session::Duration patience = options.patience;
    if (kind == Rest::usual) {
      return rest_level_ == 0 ? session::Duration{} : patience / divisors.at(rest_level_ - 1);
    }
    return kind == Rest::longer ? patience / divisors.back() : patience;
  }
  void lengthen_rest() { rest_level_ = std::min(rest_level_ + 1, rest_levels); }

  bool answered = false;                           ///< It has sent or taken data.
  bool slow = false;                               ///< An answer has begun after the timeout.
  std::optional<Acknowledgement> acknowledgement;  ///< How it answers a write.

 private:
  static constexpr std::size_t rest_levels = 4;

  std::array<Pause, 4> pauses_{};
  std::size_t rest_level_ = 0;
};

}  // namespace ptlink::transfer
