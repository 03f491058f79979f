#include "reliability/simulation.hpp"

#include <array>

#include <fmt/format.h>

#include "memory_link/session/memory_link_session.hpp"
#include "reliability/driver.hpp"
#include "reliability/scenario.hpp"
#include "reliability/witness.hpp"
#include "reliability/workload.hpp"

namespace ptlink::test {
namespace {

using namespace std::chrono_literals;
using detail::Cancellation;
using detail::Ticket;

constexpr std::size_t max_pending = 3;

/// The most frames that a command's requests and replies can come to, with verifying.
std::int64_t frames_of(const Operation& operation) {
  const std::int64_t items = read_count_of(operation.command) + std::ssize(operation.changes);
  const bool by_entry = std::holds_alternative<ReadRawStrings>(operation.command);
  return by_entry ? items : (operation.changes.empty() ? 1 : 4) * (1 + items / 20);
}

class Episode {
 public:
  Episode(Model model, Weather weather, std::uint64_t seed, Counts& counts, std::ostream* log)
      : hostile_{weather == Weather::hostile},
        dice_{seed},
        workload_{model, dice_},
        counts_{counts},
        log_{log},
        scenario_{logged(random_scenario(weather, dice_, model))},
        commands_{counts, scenario_.terminal.response},
        events_{counts},
        witness_{scenario_.terminal,
                 scenario_.line,
                 commands_,
                 events_,
                 counts,
                 [this](const Items& items) {
                   after_read(items);
                 }},
        session_{scenario_.host, scenario_.session_seed},
        driver_{session_,
                witness_.line(),
                {.collect = [this] { collect(); },
                 .receiving = [this](std::string_view bytes) { witness_.host_receives(bytes); },
                 .port_lost = [this] { witness_.lose_inbound(true); },
                 .missing =
                     [this](std::string_view bytes) {
                       witness_.host_misses(bytes);
                     }}} {
    if (scenario_.gateway) {
      driver_.use_gateway(*scenario_.gateway);
    }
  }

  void run() {
    leave_a_past();
    while (submitted_ < operations_per_episode && !stuck_) {
      act();
      pass_time(std::chrono::microseconds{dice_.below(std::int64_t{1} << (8 + dice_.below(13)))});
    }
    drain();
    check_recovery();
    take_events();
    events_.finish();
    session_.closed(Error{Errc::closed, "closed"}, driver_.now());
    collect();
    note("the end");
  }

 private:
  /// Another program had the port: it saw a button press, and left before its last reply.
  void leave_a_past() {
    witness_.terminal().touch(800, 0);
    witness_.terminal().take_output();
    if (hostile_) {
      const wire::Read read{.first = workload_.busy_address(Area::word), .count = 2};
      const wire::Frame frame = wire::encode_request(read, {.model = scenario_.host.model});
      witness_.line().write(frame.bytes(), driver_.now());
    }
    driver_.settle();
  }

  void act() {
    const int choice = dice_.below(100);
    if (choice < 60 && commands_.pending().size() < max_pending) {
      submit_any();
    } else if (choice >= 60 && choice < 80) {
      operate();
    } else if (choice >= 80 && choice < 82 && hostile_) {
      cancel_any();
    } else if (choice == 82 && hostile_ && dice_.below(2) == 0) {
      cut_off();
    }
    driver_.settle();
    if (!hostile_ || dice_.below(8) == 0) {
      take_events();
    }
  }

  void submit_any() {
    ++submitted_;
    counts_.add(Count::operations);
    const int choice = hostile_ ? dice_.below(200) : -1;
    if (choice == 0 && workload_.is_ns()) {
      submit_bad(EnterTransmitMode{});
    } else if (choice == 0) {
      submit(EnterTransmitMode{});
    } else if (choice == 1) {
      submit_bad(workload_.bad_command());
    } else {
      submit(workload_.command());
    }
  }

  void submit(const AnyCommand& command) {
    const Ticket ticket{++last_ticket_};
    if (commands_.pending().empty()) {
      waiting_since_ = driver_.now();
    }
    commands_.submitted(ticket, command);
    if (log_ != nullptr) {
      note(fmt::format("submit {}: {}", last_ticket_, session::describe(command)));
    }
    session_.submit(ticket, command, driver_.now());
  }

  void submit_bad(const AnyCommand& command) {
    session_.submit(Ticket{++last_ticket_}, command, driver_.now());
    const auto finished = session_.take_finished();
    if (!finished || finished->outcome.code() != ErrorKind::bad_input ||
        !session_.line().output().empty()) {
      counts_.broken(Count::bad_input_sent, session::describe(command));
    }
  }

  void cancel_any() {
    if (commands_.pending().empty()) {
      return;
    }
    const auto& pending = commands_.pending();
    const Ticket ticket = (dice_.below(4) == 0 ? pending.back() : pending.front())->ticket;
    const Cancellation cancellation =
        dice_.below(2) == 0 ? Cancellation::always : Cancellation::harmless;
    note(fmt::format("cancel {}", static_cast<std::uint64_t>(ticket)));
    commands_.cancelling(ticket, cancellation);
    session_.cancel(ticket, cancellation, driver_.now());
  }

  /// The operator goes on while the host cannot hear, and a while later the way is clear again.
  void cut_off() {
    using Interruption = Driver::Interruption;
    const int choice = scenario_.gateway ? dice_.below(3) : 0;
    const Interruption interruption =
        std::array{Interruption::unplugged, Interruption::wedged, Interruption::kicked}.at(
            static_cast<std::size_t>(choice));
    note(fmt::format("cut off, in way {}", static_cast<int>(interruption)));
    driver_.interrupt(interruption);
    operate();
    pass_time(std::chrono::seconds{2 + dice_.below(8)});
    if (driver_.interruption() != Interruption::wedged) {
      note("the way is clear");
      driver_.interrupt(Interruption::none, interruption == Interruption::unplugged ? "\xFF" : "");
    }
  }

  void operate() {
    sim::Terminal& terminal = witness_.terminal();
    if (!witness_.is_on(driver_.now())) {
      return;
    }
    if (terminal.mode() != sim::Mode::run) {
      terminal.enter_run();
    } else if (hostile_ && dice_.below(100) == 0) {
      terminal.leave_run();
    } else if (workload_.is_ns() && dice_.below(20) == 0) {
      witness_.send_unknown_frame();
    } else {
      workload_.operate(terminal, hostile_);
    }
    witness_.forward();
  }

  // Verifying an XOR compares two reads, so nothing else may change between them.
  void after_read(const Items& items) {
    const bool verifying = std::ranges::any_of(
        commands_.pending(), [](const auto& operation) { return is_verified(operation->command); });
    if (!verifying) {
      workload_.disturb(witness_.terminal(), items);
    }
  }

  void collect() {
    while (const auto finished = session_.take_finished()) {
      if (log_ != nullptr) {
        note(fmt::format("finish {}: {}", static_cast<std::uint64_t>(finished->ticket),
                         finished->outcome.error ? finished->outcome.error->what() : "done"));
      }
      commands_.finished(finished->ticket, finished->outcome);
      last_failed_ = finished->outcome.error.has_value();
      waiting_since_ = driver_.now();
    }
  }

  void take_events() {
    int count = 0;
    while (const std::optional<Event> event = session_.take_event()) {
      if (log_ != nullptr) {
        note(std::holds_alternative<EventsLost>(*event) ? "EventsLost"
                                                        : fmt::format("event {}", event->index()));
      }
      events_.delivered(*event);
      ++count;
    }
    // Beyond the limit there is room for `EventsLost` and the latest link state.
    if (count > scenario_.host.link.max_events + 2) {
      counts_.broken(Count::unbounded, fmt::format("{} events were queued", count));
    }
  }

  /// Guarantee 7: each frame that a command needs gets its tries, and a turn of `RR` for each.
  void pass_time(std::chrono::microseconds length) {
    driver_.run_until(driver_.now() + length);
    const Options& host = scenario_.host;
    const auto one_try = host.link.timeout + 2 * host.link.gap + wire_time(host.serial, 1000);
    std::int64_t frames = host.link.heartbeat > 0ms ? 1 : 0;
    for (const auto& operation : commands_.pending()) {
      frames += frames_of(*operation);
    }
    const auto allowed = frames * (host.link.retries + 2) * 2 * one_try;
    if (!commands_.pending().empty() && driver_.now() - waiting_since_ > allowed) {
      counts_.broken(Count::unbounded, "no operation has finished for too long");
      stuck_ = true;
    }
  }

  void drain() {
    while (!commands_.pending().empty() && !stuck_) {
      pass_time(500ms);
    }
  }

  /// Once the line is mended and has emptied, the very next command must succeed.
  void check_recovery() {
    witness_.mend_line();
    driver_.interrupt(Driver::Interruption::none);
    for (int round = 0; round < 2; ++round) {
      pass_time(2min);
      witness_.terminal().enter_run();
      witness_.forward();
    }
    counts_.add(Count::operations);
    submit(ReadWords{.first = workload_.busy_address(Area::word), .count = 2});
    drain();
    if (last_failed_) {
      counts_.broken(Count::no_recovery, "the last read failed");
    }
  }

  Scenario logged(Scenario scenario) {
    if (log_ == nullptr) {
      return scenario;
    }
    const Options& host = scenario.host;
    *log_ << fmt::format("Response {}, setting {}, {} baud, paced {}, {} retries, echo {}\n",
                         scenario.terminal.response, static_cast<int>(host.response),
                         host.serial.baud, scenario.line.paced, host.link.retries,
                         scenario.line.faults.echo);
    scenario.host.link.trace = [this](const TraceRecord& record) {
      constexpr std::array kinds{"host sends", "host gets", "host gets damage", "host:"};
      note(fmt::format("{} {}", kinds.at(static_cast<std::size_t>(record.kind)),
                       escape_bytes(record.bytes)));
    };
    scenario.line.observer = [this](const sim::Passage& passage) {
      if (passage.fault) {
        note(fmt::format("  {} makes {} into {}", to_string(*passage.fault),
                         escape_bytes(passage.sent), escape_bytes(passage.delivered)));
      }
    };
    return scenario;
  }

  void note(std::string_view text) {
    if (log_ == nullptr) {
      return;
    }
    for (; details_logged_ < counts_.details().size(); ++details_logged_) {
      *log_ << counts_.details()[details_logged_] << '\n';
    }
    const std::chrono::duration<double> time = driver_.now().time_since_epoch();
    *log_ << fmt::format("{:9.3f} {}\n", time.count(), text);
  }

  bool hostile_;
  sim::Dice dice_;
  Workload workload_;
  Counts& counts_;
  std::ostream* log_;
  std::size_t details_logged_ = 0;
  Scenario scenario_;
  CommandModel commands_;
  EventModel events_;
  Witness witness_;
  session::MemoryLinkSession session_;
  Driver driver_;
  int submitted_ = 1;  // The check of recovery is the last.
  std::uint64_t last_ticket_ = 0;
  sim::Time waiting_since_{};
  bool last_failed_ = false;
  bool stuck_ = false;
};

}  // namespace

void run_episode(Model model, Weather weather, std::uint64_t seed, Counts& counts,
                 std::ostream* log) {
  counts.set_context(fmt::format("seed {}", seed));
  try {
    Episode{model, weather, seed, counts, log}.run();
  } catch (const std::exception& error) {
    counts.broken(Count::unbounded, error.what());
  }
}

Counts simulate(Model model, Weather weather, std::uint64_t operations) {
  Counts counts;
  for (std::uint64_t seed = 1; seed <= operations / operations_per_episode; ++seed) {
    run_episode(model, weather, seed, counts);
  }
  return counts;
}

}  // namespace ptlink::test
