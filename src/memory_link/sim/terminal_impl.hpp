#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include <ptlink/protocol/codec.hpp>
#include <ptlink/protocol/error.hpp>
#include <ptlink/sim/terminal.hpp>

#include "memory_link/sim/display.hpp"
#include "memory_link/sim/tables.hpp"
#include "memory_link/sim/terminal_clock.hpp"
#include "memory_link/sim/terminal_timing.hpp"

namespace ptlink::sim {

/// The terminal's state, and its side of memory link.
class Terminal::Impl {
 public:
  Impl(Terminal& owner, TerminalOptions initial_options);

  void receive(std::string_view bytes, Time now);
  void advance(Time now);
  [[nodiscard]] std::optional<Time> deadline() const;
  void power_cycle(Time now);
  void refuse(TerminalError cause);
  void notify(const wire::Message& message);
  void notify_any();
  /// Acts on whatever has changed in system memory.
  void follow_memory();
  void redraw_if_changed();

  [[nodiscard]] Mode mode() const noexcept { return mode_; }
  [[nodiscard]] bool restarting() const { return timing_.restarting(); }
  [[nodiscard]] bool running() const { return mode_ == Mode::run && !restarting(); }
  void set_mode(Mode mode);

  /// Like those of `tables`, with the clock's entries in their place.
  [[nodiscard]] std::uint32_t get(Area area, int address) const;
  void set(Area area, int address, std::uint32_t value);

  /// An entry of the string table as the host reads it.
  [[nodiscard]] std::string_view string(int entry) const;

  TerminalOptions options;
  Tables tables;
  TerminalClock clock;
  std::unique_ptr<Display> display;

 private:
  [[nodiscard]] bool is_clock(Area area, int address) const;
  [[nodiscard]] bool listening() const;
  [[nodiscard]] std::optional<wire::Message> from_notice_start(wire::Message message) const;
  void step(Time now);
  void work();
  void handle(const TerminalTiming::Request& piece);
  [[nodiscard]] bool lacks(const wire::Request& request) const;
  [[nodiscard]] bool in_range(const wire::Request& request) const;
  void execute(const wire::Read& read);
  void execute(const wire::Write& write);
  void execute(const wire::WriteText& write);
  void execute(const wire::Fill& fill);
  void execute(const wire::Clear& clear);
  void execute(wire::Control control);
  void reply_with_string(int entry, Output::Kind kind);
  void enter_transmit_mode();
  void acknowledge(const wire::Request& request);
  void reply(const wire::Message& message, Output::Kind kind = Output::Kind::reply);
  void send(std::string_view frame, Output::Kind kind);
  void send_what_is_due();

  Terminal& owner_;
  wire::Dialect dialect_;
  NoticeStart notice_start_;
  std::string comment_;
  Mode mode_ = Mode::run;
  TerminalTiming timing_{options};
  int drawn_screen_ = display->screen();
  wire::FrameReader reader_;
  Time last_byte_{};
  Time busy_until_{};
  std::optional<wire::Ack> owed_ack_;  // Sent when the terminal is no longer busy.
  std::string last_notification_;
  int next_reported_word_ = notice_start_.words;
};

}  // namespace ptlink::sim
