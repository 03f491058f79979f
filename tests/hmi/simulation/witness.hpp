#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <ptlink/protocol/codec.hpp>
#include <ptlink/sim/terminal.hpp>

#include "hmi/simulation/record.hpp"

namespace ptlink::test::promises {

/// Stands between the line and the terminal, and writes down what the terminal held, which frames
/// it ran, and which of its own reached the host. It never asks the rules.
class Witness final : public sim::Device {
 public:
  /// `record` has its terminal and tracks, and must outlive the witness.
  explicit Witness(Record& record);

  sim::Terminal& terminal() { return terminal_; }
  [[nodiscard]] bool running() const { return on_ && terminal_.mode() == sim::Mode::run; }
  [[nodiscard]] bool on() const { return on_; }

  /// Takes what the terminal holds now for its past, of which the host has heard nothing.
  void begin();
  /// Call it after the operator has acted, on `track` if on any. Returns how many notifications it
  /// has made vanish.
  std::size_t operated(std::optional<std::size_t> track, bool vanish, Time now);
  /// Call `Line::power_cycle` next.
  void switch_off(bool wipe);
  void switch_on() { on_ = true; }

  void host_sends(std::string_view bytes, Time now);
  void host_receives(std::string_view bytes, Time now);
  /// These have left the line, but reach the host late or never.
  void host_misses(std::string_view bytes);
  /// The line has damaged or dropped the frame that the terminal has just sent.
  void line_spoils(std::string_view frame);
  /// What is on its way to the host is gone.
  void lose_inbound() { sent_.clear(); }

  void receive(std::string_view bytes, Time now) override;
  void advance(Time now) override;
  [[nodiscard]] std::optional<Time> deadline() const override { return terminal_.deadline(); }
  void power_cycle(Time now) override;
  [[nodiscard]] bool ends_frame(std::string_view bytes) const override {
    return terminal_.ends_frame(bytes);
  }
  void line_error() override;

 private:
  using Tracks = std::vector<std::size_t>;

  /// A frame of the terminal's, on its way.
  struct Sent {
    std::string bytes{};
    Sighting sighting{};
  };

  [[nodiscard]] Tracks tracks_in(Area area, int first, std::size_t count) const;
  [[nodiscard]] Tracks written_by(const wire::Request& request) const;
  [[nodiscard]] Tracks told_by(const wire::Message& message) const;
  void note(Track& track, Author author, bool always = false);
  void note_side_effects(Author author);
  void ran(std::string_view frame);
  void forward();
  std::optional<Sighting> take_sent();
  void host_receives_frame(Time now);
  void forged(const Tracks& tracks);

  Record& record_;
  wire::Dialect dialect_;
  sim::Terminal terminal_;
  std::multimap<std::pair<Area, int>, std::size_t> cells_;
  Tracks reactive_;  // What changes along with other things: buttons, the screen and the buzzer.
  Time now_{};
  Time last_notification_{};
  bool on_ = true;
  bool wipe_ = false;

  std::deque<std::string> host_frames_;  // The bytes of the latest of `Record::frames`.
  std::string at_terminal_;
  std::deque<Sent> sent_;
  std::string at_host_;
  bool missed_ = false;  // Some of that frame.
};

}  // namespace ptlink::test::promises
