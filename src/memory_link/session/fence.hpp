#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include <ptlink/protocol/messages.hpp>

#include "link/session/time.hpp"

namespace ptlink::session {

/// Picks the address of each fence, and knows its reply.
class Fence {
 public:
  /// `seed` picks the first address.
  Fence(Model model, std::uint32_t seed);

  /// Keeps fences away from words whose reply may still come, since it could pass for theirs.
  void avoid(const wire::Request& request);

  /// The request of a new fence, which is awaited from now on.
  wire::Read raise();
  void stop_waiting() { awaited_.reset(); }

  [[nodiscard]] bool awaited() const { return awaited_.has_value(); }
  [[nodiscard]] bool is_answered_by(const wire::Message& message) const;

 private:
  [[nodiscard]] int wrapped(int address) const { return address < end_ ? address : first_; }

  int first_;
  int end_;
  int next_;
  wire::Read avoided_{.count = 0};
  std::optional<int> awaited_;
};

/// The pause after a write or `RR`, ahead of the fence that trails it or, if it is acknowledged,
/// ahead of the next request.
///
/// A terminal may ignore input while it is busy. If such a frame goes unanswered and the next one
/// does not, the pause grows. Since noise looks the same, it shrinks again after a trial period,
/// which gets longer each time that proves to be a mistake.
class BusyPause {
 public:
  [[nodiscard]] Duration length() const;

  /// Such a frame has gone out.
  void trailed() { state_ = State::trailing; }
  /// `explained` means that damage or an `ER` accounts for the missing reply.
  void timed_out(bool explained);
  /// The latest request is answered. Returns whether the pause has grown.
  bool answered();

  /// Whether the terminal has been seen to drop such a frame.
  [[nodiscard]] bool needed() const { return level_ > 0; }

 private:
  enum class State { idle, trailing, dropped };
  static constexpr int first_trial = 8;

  void passed();

  State state_ = State::idle;
  std::size_t level_ = 0;
  int trial_ = first_trial;  // How many frames must pass before the pause shrinks.
  int passed_ = 0;
  bool just_shrunk_ = false;  // No frame has passed since.
};

}  // namespace ptlink::session
