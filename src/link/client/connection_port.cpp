// How a connection opens, loses, replaces and closes its port.

#include <algorithm>
#include <thread>
#include <utility>

#include "base/error_text.hpp"
#include "link/client/connection.hpp"

namespace ptlink::client {
inline namespace asio_copy {

using session::TimePoint;

void Connection::start(std::string_view port, session::Machine& session) {
  std::unique_ptr<io::Port> opener = port_for(port, session.line());
  std::unique_ptr<io::Stream> stream = opener->open();
  act([&](TimePoint now) {
    session_ = &session;
    port_ = std::move(opener);
    attach(std::move(stream), now);
  });
}

void Connection::start_in_background(std::string_view port, session::Machine& session) {
  std::unique_ptr<io::Port> opener = port_for(port, session.line());
  act([&](TimePoint /*now*/) {
    session_ = &session;
    port_ = std::move(opener);
    reopen();
  });
}

std::unique_ptr<io::Port> Connection::port_for(std::string_view name,
                                               session::HostLine& line) const {
  std::unique_ptr<io::Port> port =
      io::make_port(executor_, name, line.serial(), line.options().timeout);
  line.set_remote(port->is_remote());
  return port;
}

void Connection::attach(std::unique_ptr<io::Stream> stream, TimePoint now) {
  stream_ = std::move(stream);
  frames_at_open_ = session_->line().counters().frames_received;
  session_->opened(now);
  start_read();
}

void Connection::detach() {
  stream_.reset();
  ++generation_;
  reading_ = false;
  unwritten_ = 0;
  // A gateway may accept and drop at once, so only an answer ends the back-off.
  if (session_->line().counters().frames_received != frames_at_open_) {
    reconnection_.reset();
  }
}

void Connection::lose(std::error_code reason, TimePoint now) {
  session_->line().set_now(now);
  lose(reconnection_.explain_loss(session_->line(), error_text(reason)), now);
}

void Connection::lose(const Error& cause, TimePoint now) {
  detach();
  session_->closed(cause, now);
  reopen_at_ = now + reconnection_.next_delay(session_->line().options());
}

// A gateway's session can wedge while the connection stays open, and only a new one mends that.
// But the device may just as well be switched off, so the old one serves through the back-off, and
// commands wait for the new one.
std::optional<TimePoint> Connection::renewal_due() const {
  if (!session_->line().is_remote() || !session_->gave_up()) {
    return std::nullopt;
  }
  return std::max(renewable_from_, session_->line().held_until());
}

void Connection::renew_if_wedged(TimePoint now) {
  session::HostLine& line = session_->line();
  const std::uint64_t timeouts = line.counters().timeouts;
  const bool timed_out = std::exchange(timeouts_seen_, timeouts) != timeouts;
  const std::optional<TimePoint> due = renewal_due();
  // At a timeout, what was written has had all its tries, and the next request is not written yet.
  if (!due || now < (timed_out ? renewable_from_ : *due)) {
    return;
  }
  detach();
  session_->suspended(now);
  line.note("no answer on this connection, so trying a new one");
  renewing_ = true;
  renewable_from_ = now + reconnection_.next_delay(line.options());
  reopen_at_ = now + line.options().reconnect_delay;
}

void Connection::reopen() {
  reopen_at_.reset();
  port_->async_open([this, keep = lifeline()](std::unique_ptr<io::Stream> stream,
                                              const std::optional<Error>& error) {
    on_reopened(std::move(stream), error);
  });
}

void Connection::on_reopened(std::unique_ptr<io::Stream> stream,
                             const std::optional<Error>& error) {
  act([&](TimePoint now) {
    if (is_closed()) {
      return;
    }
    session::HostLine& line = session_->line();
    line.set_now(now);
    const bool commands_wait = std::exchange(renewing_, false);
    if (!error) {
      if (generation_ > 0) {
        line.note("the port is open again");
        ++line.counters().reconnects;
      }
      attach(std::move(stream), now);
    } else if (commands_wait) {
      lose({Errc::link_lost, std::string{"link lost: "} + error->what()}, now);
    } else {
      session_->not_opened(*error, now);
      reopen_at_ = now + reconnection_.next_delay(line.options());
    }
  });
}

void Connection::close() {
  // Destroyed after the mutex is released, since it may hold the last lifeline.
  std::unique_ptr<io::Port> port;
  act([&](TimePoint now) {
    if (is_closed()) {
      return;
    }
    port = std::move(port_);
    session_->closed({Errc::closed, make_error_code(Errc::closed).message()}, now);
    if (stream_) {
      drain();
    }
    detach();
    timer_.cancel();
  });
}

// A truncated command halts the terminal, so what has started to leave may finish. Only an answer
// or the wire time shows that it has: a gateway acknowledges bytes long before it sends them.
void Connection::drain() {
  session::HostLine& line = session_->line();
  const TimePoint first_try_ends =
      line.deadline_for(line.output().size() + stream_->queued_output());
  bool announced = false;
  while (!write_output()) {
    const TimePoint now = std::chrono::steady_clock::now();
    line.set_now(now);
    if (const std::size_t bytes = unsent(); bytes > 0) {
      if (!std::exchange(announced, true)) {
        line.note("closing once the frame has left");
      }
      line.still_holding(bytes);
      const auto retries_used = (now - first_try_ends) / line.options().timeout;
      if (now >= first_try_ends && retries_used >= line.options().retries) {
        return;
      }
    } else if (now >= line.held_until()) {
      return;
    }
    const std::uint64_t bytes_before = line.counters().bytes_received;
    if (read_waiting()) {
      return;
    }
    if (line.counters().bytes_received == bytes_before) {
      std::this_thread::sleep_for(poll_interval);
    }
  }
}

std::error_code Connection::read_waiting() {
  if (const std::size_t size = arrived_.exchange(0); size > 0) {
    session_->received({input_.data(), size}, std::chrono::steady_clock::now());
  }
  // The cancelled read may still be writing to `input_`.
  std::array<char, read_size> bytes{};
  std::error_code error;
  const std::size_t size = stream_->read_waiting(bytes, error);
  if (size > 0) {
    session_->received({bytes.data(), size}, std::chrono::steady_clock::now());
  }
  return error;
}

}  // namespace asio_copy
}  // namespace ptlink::client
