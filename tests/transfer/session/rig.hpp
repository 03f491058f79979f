#pragma once

#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

#include <ptlink/client/detail/completion.hpp>
#include <ptlink/sim/line.hpp>
#include <ptlink/transfer/sim.hpp>

#include "reliability/driver.hpp"
#include "transfer/samples.hpp"
#include "transfer/session/session.hpp"

namespace ptlink::test {

/// A session, a line and a terminal on a fake clock.
class TransferRig {
 public:
  /// Gives what arrives in place of a frame. `exchange` counts the host's `x`s, from 1.
  using Tamper = std::function<std::string(const std::string& frame, int exchange)>;

  explicit TransferRig(sim::TransferTerminalOptions device = {}, transfer::Options options = {},
                       sim::LineOptions wiring = {})
      : terminal{device}, line{relay_, std::move(wiring)}, session{recorded(std::move(options))} {
    driver_.settle();
  }

  template <typename Command>
  detail::Outcome<typename Command::Result> run(Command command) {
    session.submit(detail::Ticket{1}, std::move(command), now());
    return detail::ResultReader<Command>{}(wait());
  }

  /// Runs until a command has finished.
  detail::Outcome<transfer::TransferSession::Reply> wait() {
    std::optional<transfer::TransferSession::Finished> finished;
    run_until([&] { return (finished = session.take_finished()).has_value(); });
    return std::move(finished->outcome);
  }

  void run_until(const std::function<bool()>& done) {
    const sim::Time limit = now() + std::chrono::days{1};
    for (driver_.settle(); !done(); driver_.step(limit)) {
      if (now() >= limit) {
        throw std::logic_error{"it never happens"};
      }
    }
  }

  [[nodiscard]] sim::Time now() const { return driver_.now(); }
  [[nodiscard]] int exchanges() const { return exchanges_; }

  Tamper to_host;
  Tamper to_terminal;
  std::vector<std::string> sent;
  sim::TransferTerminal terminal;

 private:
  class Relay : public sim::Device {
   public:
    explicit Relay(TransferRig& rig) : rig_{rig} {}

    void receive(std::string_view bytes, sim::Time time) override {
      for (const char byte : bytes) {
        held_ += byte;
        if (ends_frame(held_) || !rig_.to_terminal) {
          rig_.exchanges_ += previous_ == '\x1B' && byte == 'x' ? 1 : 0;
          rig_.terminal.receive(pass(rig_.to_terminal, std::exchange(held_, {})), time);
          forward();
        }
        previous_ = byte;
      }
    }

    void advance(sim::Time time) override {
      rig_.terminal.advance(time);
      forward();
    }

    void notify() override {
      rig_.terminal.notify();
      forward();
    }

    void power_cycle(sim::Time time) override { rig_.terminal.power_cycle(time); }
    std::optional<sim::Time> deadline() const override { return rig_.terminal.deadline(); }
    bool ends_frame(std::string_view bytes) const override {
      return rig_.terminal.ends_frame(bytes);
    }

   private:
    [[nodiscard]] std::string pass(const Tamper& tamper, const std::string& frame) const {
      return tamper ? tamper(frame, rig_.exchanges_) : frame;
    }

    void forward() {
      for (const sim::Output& output : rig_.terminal.take_output()) {
        if (const std::string bytes = pass(rig_.to_host, output.bytes); !bytes.empty()) {
          send(bytes, output.kind);
        }
      }
    }

    TransferRig& rig_;
    std::string held_;
    char previous_ = 0;
  };

  transfer::Options recorded(transfer::Options options) {
    options.link.trace = [this](const TraceRecord& record) {
      if (record.kind == TraceRecord::Kind::sent) {
        sent.emplace_back(record.bytes);
      }
    };
    return options;
  }

  int exchanges_ = 0;
  Relay relay_{*this};

 public:
  sim::Line line;
  transfer::TransferSession session;

 private:
  Driver driver_{session, line, {}};
};

}  // namespace ptlink::test
