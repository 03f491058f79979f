#include "hmi/run/hmi_session.hpp"

#include <algorithm>
#include <exception>
#include <string>
#include <utility>

#include "base/ascii.hpp"

namespace ptlink::hmi {
namespace {

constexpr detail::Ticket only_ticket{1};

std::string text_of(const std::exception_ptr& exception) {
  try {
    std::rethrow_exception(exception);
  } catch (const std::exception& error) {
    return error.what();
  } catch (...) {
    return "of an unknown type";
  }
}

bool has_grown(std::uint64_t& seen, std::uint64_t count) {
  return std::exchange(seen, count) != count;
}

}  // namespace

HmiSession::HmiSession(std::shared_ptr<const TagTable> tags, const HmiOptions& options,
                       std::uint32_t seed, Calendar calendar)
    : session_{session_options(options.client), seed},
      core_{std::move(tags), options, seed, std::move(calendar)} {
  session_.keep_old_input();
}

// On the link's thread, an exception would end the process.
template <typename Action>
void HmiSession::guarded(Action action) {
  try {
    action();
  } catch (...) {
    const Error error{std::make_error_code(std::errc::state_not_recoverable),
                      "the Hmi closed after an exception: " + text_of(std::current_exception())};
    const std::unique_lock held = lock();
    core_.close(error);
  }
}

void HmiSession::opened(TimePoint now) {
  guarded([&] {
    session_.opened(now);
    if (const std::unique_lock held = lock()) {
      core_.advance(now);
      core_.port_opened();
    }
    pump(now);
  });
}

void HmiSession::not_opened(const Error& cause, TimePoint now) {
  guarded([&] {
    session_.not_opened(cause, now);
    const std::unique_lock held = lock();
    core_.advance(now);
    core_.port_lost(cause);
  });
}

void HmiSession::closed(const Error& cause, TimePoint now) {
  guarded([&] {
    session_.closed(cause, now);
    if (const std::unique_lock held = lock()) {
      core_.advance(now);
      cause.code() == Errc::closed ? core_.close(cause) : core_.port_lost(cause);
    }
    pump(now);
  });
}

void HmiSession::suspended(TimePoint now) {
  guarded([&] { session_.suspended(now); });
}

// Sent again after a silence, a write could cover an entry or the traces of a restart. So it is
// withdrawn before the session hears the terminal.
void HmiSession::received(std::string_view bytes, TimePoint now) {
  guarded([&] {
    if (flight_ && flight_->writes && line().counters().timeouts != flight_->counters.timeouts) {
      session_.cancel(only_ticket, detail::Cancellation::always, now);
    }
    // Frame by frame, since what the session knows changes with each.
    do {
      const std::string_view frame =
          bytes.substr(0, std::min(bytes.find(ascii::cr), bytes.size() - 1) + 1);
      bytes.remove_prefix(frame.size());
      const Age unless_opening = session_.awaits_repeat() ? Age::may_be_repeat : Age::fresh;
      const Age age = session_.opening() ? Age::unknown : unless_opening;
      session_.received(frame, now);
      pump(now, age);
    } while (!bytes.empty());
  });
}

void HmiSession::wake(TimePoint now) {
  guarded([&] {
    session_.wake(now);
    pump(now);
  });
}

void HmiSession::tick(TimePoint now) {
  guarded([&] {
    session_.tick(now);
    pump(now);
  });
}

std::optional<TimePoint> HmiSession::deadline() const {
  const std::unique_lock held = lock();
  return session::earliest(session_.deadline(), core_.deadline());
}

Options HmiSession::session_options(Options options) {
  // The display must be back within seconds of the port.
  constexpr std::chrono::milliseconds longest_reconnect_delay{1000};
  LinkOptions& link = options.link;
  link.max_reconnect_delay = std::min(link.max_reconnect_delay, longest_reconnect_delay);
  link.heartbeat = {};
  options.skip_old_input = true;
  // The connection traces too, outside the calls above.
  if (link.trace) {
    link.trace = [this, trace = std::move(link.trace)](const TraceRecord& record) {
      guarded([&] { trace(record); });
    };
  }
  return options;
}

void HmiSession::pump(TimePoint now, Age age) {
  while (std::optional<AnyCommand> command = consult_core(now, age)) {
    flight_ = {.counters = line().counters(),
               .writes = std::holds_alternative<WriteBatch>(*command)};
    session_.submit(only_ticket, std::move(*command), now);
  }
}

std::optional<AnyCommand> HmiSession::consult_core(TimePoint now, Age age) {
  const std::unique_lock held = lock();
  core_.advance(now);
  if (has_grown(seen_.timeouts, line().counters().timeouts)) {
    core_.timed_out();
  }
  if (has_grown(seen_.retries, line().counters().retries)) {
    core_.tries_again();
  }
  if (has_grown(seen_.answers, session_.answers())) {
    core_.answer_came();
  }
  if (has_grown(seen_.double_losses, session_.double_losses())) {
    core_.lost_two_notifications();
  }
  // A pause of the session's own is not the terminal's time.
  if (flight_ && !flight_->sent && line().counters().frames_sent > flight_->counters.frames_sent) {
    flight_->sent = now;
  }
  while (const std::optional<Event> event = session_.take_event()) {
    core_.observe(*event, age);
  }
  if (const auto repeat = session_.take_dropped_repeat()) {
    core_.observe_old(repeat->event, repeat->is_unheard);
  }
  if (auto finished = session_.take_finished()) {
    core_.finish(result_of(std::move(finished->outcome), now));
  }
  std::optional<AnyCommand> command = core_.next_command();
  core_.awaits_answer(session_.awaited_since());
  session_.advise({.patience = core_.patience(), .expects_stall = core_.expects_redraw()});
  return command;
}

CommandResult HmiSession::result_of(detail::Outcome<Reply> outcome, TimePoint now) {
  const Flight flight = std::exchange(flight_, std::nullopt).value();
  const auto added = [&](std::uint64_t Counters::*counter) {
    return line().counters().*counter - flight.counters.*counter;
  };
  CommandResult result{.outcome = std::move(outcome),
                       .acknowledged = session_.acknowledges_writes(),
                       .damaged = added(&Counters::damaged_frames) > 0 ||
                                  added(&Counters::retries) > added(&Counters::timeouts),
                       .fenced = added(&Counters::frames_sent) > 1};
  const bool is_plain = !result.outcome.error && !result.damaged && added(&Counters::timeouts) == 0;
  if (is_plain && flight.sent && !(flight.writes && result.fenced)) {
    const std::uint64_t bytes = added(&Counters::bytes_sent) + added(&Counters::bytes_received);
    result.answer_time = now - *flight.sent - line().wire_time(static_cast<std::size_t>(bytes));
  }
  return result;
}

}  // namespace ptlink::hmi
