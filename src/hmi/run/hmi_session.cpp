#include "hmi/run/hmi_session.hpp"

#include <algorithm>
#include <utility>

namespace ptlink::hmi {
namespace {

Options session_options(Options options) {
  // The display must be back within seconds of the port.
  constexpr std::chrono::milliseconds longest_reconnect_delay{1000};
  LinkOptions& link = options.link;
  link.max_reconnect_delay = std::min(link.max_reconnect_delay, longest_reconnect_delay);
  link.heartbeat = {};
  options.skip_old_input = true;
  return options;
}

}  // namespace

HmiSession::HmiSession(std::shared_ptr<const TagTable> tags, const HmiOptions& options,
                       std::uint32_t seed, Calendar calendar)
    : session_{session_options(options.client), seed},
      rules_{std::move(tags), options, std::move(calendar.local)} {}

void HmiSession::opened(TimePoint now) {
  session_.opened(now);
  if (const std::unique_lock held = lock()) {
    rules_.port_opened(now);
  }
  pump(now);
}

void HmiSession::not_opened(const Error& cause, TimePoint now) {
  session_.not_opened(cause, now);
  const std::unique_lock held = lock();
  rules_.port_lost(cause, now);
}

void HmiSession::closed(const Error& cause, TimePoint now) {
  session_.closed(cause, now);
  if (const std::unique_lock held = lock()) {
    rules_.port_lost(cause, now);
  }
  pump(now);
}

void HmiSession::suspended(TimePoint now) {
  session_.suspended(now);
}

void HmiSession::received(std::string_view bytes, TimePoint now) {
  session_.received(bytes, now);
  pump(now);
}

void HmiSession::wake(TimePoint now) {
  session_.wake(now);
  pump(now);
}

void HmiSession::tick(TimePoint now) {
  session_.tick(now);
  pump(now);
}

std::optional<TimePoint> HmiSession::deadline() const {
  const std::unique_lock held = lock();
  return session::earliest(session_.deadline(), rules_.deadline());
}

void HmiSession::pump(TimePoint now) {
  constexpr detail::Ticket only_ticket{1};
  while (std::optional<AnyCommand> command = consult_rules(now)) {
    session_.submit(only_ticket, std::move(*command), now);
  }
}

std::optional<AnyCommand> HmiSession::consult_rules(TimePoint now) {
  const std::unique_lock held = lock();
  while (const std::optional<Event> event = session_.take_event()) {
    rules_.observe(*event, now);
  }
  if (const auto finished = session_.take_finished()) {
    rules_.finish(finished->outcome, session_.acknowledges_writes(), now);
  }
  return rules_.next_command(now);
}

}  // namespace ptlink::hmi
