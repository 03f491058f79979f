#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include <ptlink/protocol/codec.hpp>
#include <ptlink/sim/line.hpp>
#include <ptlink/sim/terminal.hpp>

#include "reliability/command_model.hpp"
#include "reliability/event_model.hpp"

namespace ptlink::test {

/// Stands between the line and the terminal, and follows every byte in both directions. It tells
/// the models what really happened, and never asks the session.
class Witness final : public sim::Device {
 public:
  /// `after_read` gets what the terminal has just answered with.
  Witness(const sim::TerminalOptions& terminal, sim::LineOptions line, CommandModel& commands,
          EventModel& events, Counts& counts, std::function<void(const Items&)> after_read);

  sim::Terminal& terminal() { return terminal_; }
  sim::Line& line() { return line_; }
  [[nodiscard]] bool is_on(sim::Time now) const { return now >= on_from_; }
  void mend_line();

  /// Passes on what the operator has made the terminal send.
  void forward() { forward(nullptr); }
  /// Sends a sound frame of a kind that only a later NS has.
  void send_unknown_frame();
  void host_receives(std::string_view bytes);
  /// These have left the line, but reach the host late or never.
  void host_misses(std::string_view bytes);
  /// What was on its way to the host is gone. Only a hang-up is something that the host notices.
  void lose_inbound(bool noticed);

  void receive(std::string_view bytes, sim::Time now) override;
  void advance(sim::Time now) override;
  [[nodiscard]] std::optional<sim::Time> deadline() const override;
  void power_cycle(sim::Time now) override;
  [[nodiscard]] bool ends_frame(std::string_view bytes) const override;
  void line_error() override;
  void notify() override;

 private:
  /// A host's frame on its way.
  struct Outbound {
    std::shared_ptr<SentFrame> frame{};
    std::string sent{};
    std::optional<sim::Fault> fault{};
    std::size_t end = 0;  ///< Of its bytes, among all that the line has taken.
  };

  /// A terminal's frame, an echo or noise, on its way.
  struct Inbound {
    std::string sent{};
    std::optional<std::size_t> notification{};
    std::shared_ptr<SentFrame> objects_to{};
    std::string rest{};  ///< What the line has yet to deliver of it.
    bool heard = false;
  };

  sim::LineOptions observed(sim::LineOptions options);
  void leaves_host(const sim::Passage& passage);
  void leaves_terminal(const sim::Passage& passage);
  void feed(std::string_view bytes, sim::Time now);
  void ran(std::string_view frame);
  /// Returns whether the terminal refused something.
  bool forward(const std::shared_ptr<SentFrame>& cause);
  Inbound& take_inbound(char byte);
  void host_receives_frame(const Inbound& source);
  void note_padding(const wire::Message& message, const Inbound& source);
  [[nodiscard]] std::optional<wire::Message> message_in(std::string_view frame) const;

  CommandModel& commands_;
  EventModel& events_;
  Counts& counts_;
  std::function<void(const Items&)> after_read_;
  wire::Dialect dialect_;
  bool has_ping_;
  sim::Faults faults_;
  sim::Terminal terminal_;
  sim::Line line_;
  sim::Time on_from_{};

  std::deque<Outbound> outbound_;
  std::size_t outbound_bytes_ = 0;
  Outbound at_terminal_;        // Where the frame that the terminal is reading began.
  std::string terminal_frame_;  // What it has read of that.
  std::deque<Inbound> unsent_;  // Notifications and refusals that the line has yet to take.
  std::deque<Inbound> inbound_;
  std::string host_frame_;
};

}  // namespace ptlink::test
