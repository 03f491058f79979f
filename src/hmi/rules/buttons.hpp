#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include "link/session/time.hpp"

namespace ptlink::hmi {

using session::Duration;
using session::TimePoint;

/// The buttons that are held, each for as long as two proofs are recent: a read that found its bit
/// on, and a ping, since a terminal may answer reads outside RUN. A proof dates from its request.
class Buttons {
 public:
  /// A proof that needs renewing.
  struct Proof {
    std::optional<std::size_t> button{};  ///< Nothing for the ping.
    TimePoint asked{};
    TimePoint due{};   ///< From then it goes ahead of ordinary work.
    TimePoint late{};  ///< From then it goes ahead of everything.
  };

  explicit Buttons(Duration hold_time) : hold_time_{hold_time} {}

  [[nodiscard]] bool held(std::size_t button) const;
  /// `button` must not be held.
  void press(std::size_t button, TimePoint now);
  /// Returns whether it was held.
  bool release(std::size_t button);

  void prove_on(std::size_t button, TimePoint asked);
  void prove_running(TimePoint asked);

  /// How long a request took beyond its wire time. Behind a slow terminal, proofs are late sooner.
  void note_turnaround(Duration time);

  [[nodiscard]] std::optional<Proof> oldest_proof() const;
  /// When the first button runs out of proof.
  [[nodiscard]] std::optional<TimePoint> expiry() const;
  /// A button that has done so by `now`.
  [[nodiscard]] std::optional<std::size_t> expired(TimePoint now) const;

 private:
  struct Held {
    std::size_t button;
    TimePoint on;
    TimePoint running;

    [[nodiscard]] TimePoint proven() const { return std::min(on, running); }
  };

  [[nodiscard]] const Held& weakest() const;

  Duration hold_time_;
  Duration turnaround_{};  // About the longest of late.
  std::vector<Held> held_;
};

}  // namespace ptlink::hmi
