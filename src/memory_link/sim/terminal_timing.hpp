#pragma once

#include <chrono>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include <ptlink/protocol/frame.hpp>
#include <ptlink/sim/terminal.hpp>

#include "link/sim/dice.hpp"

namespace ptlink::sim {

/// When a slow terminal takes up a request, and when it sends what it has to say. A request takes
/// effect as it is taken up, so frames leave in the order in which their contents were true.
class TerminalTiming {
 public:
  struct Request {
    wire::Piece::Kind kind = wire::Piece::Kind::frame;
    std::string bytes{};
  };

  /// Throws `Error` if a time is invalid.
  explicit TerminalTiming(const TerminalOptions& options);

  /// The calls below happen at the latest time given here.
  void advance(Time now);
  [[nodiscard]] Time now() const { return now_; }
  [[nodiscard]] std::optional<Time> deadline() const;

  /// Buffers or drops a request that has arrived.
  void arrive(const wire::Piece& piece);
  /// The oldest request, if the terminal is free. It is then busy for its answer time.
  std::optional<Request> take_request();
  [[nodiscard]] bool has_requests() const { return !requests_.empty(); }
  void drop_requests() { requests_.clear(); }

  void hold(Output output);
  /// The held frames that may leave now.
  std::vector<Output> take_output();

  /// Stalls, once the request in hand is answered.
  void redraw();
  /// Forgets all requests and frames.
  void restart();
  [[nodiscard]] bool restarting() const { return now_ < restarted_at_; }

 private:
  [[nodiscard]] bool answering() const { return now_ < answered_at_; }
  [[nodiscard]] bool redrawing() const { return !answering() && now_ < redrawn_at_; }

  std::chrono::milliseconds answer_time_;
  std::chrono::milliseconds jitter_;
  std::chrono::milliseconds redraw_time_;
  std::chrono::milliseconds restart_time_;
  bool redraw_drops_requests_;
  Dice dice_;

  Time now_{};
  Time answered_at_{};
  Time redrawn_at_{};
  Time restarted_at_{};
  bool owes_answer_ = false;
  std::deque<Request> requests_;
  std::vector<Output> held_;
};

}  // namespace ptlink::sim
