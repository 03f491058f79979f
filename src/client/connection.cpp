#include "client/connection.hpp"

#include <thread>
#include <utility>

#include <asio/post.hpp>
#include <fmt/format.h>

namespace ptlink::client {
namespace {

using session::TimePoint;
using Clock = std::chrono::steady_clock;

// A driver's buffer is rarely full, so output that must wait is polled.
constexpr std::chrono::milliseconds output_poll{2};

Error link_lost(std::string_view reason) {
  return Error{Errc::link_lost,
               fmt::format("link lost ({}); check the adapter and its cable", reason)};
}

}  // namespace

// Every handler that Asio holds for us shares one lifeline. If the context shuts down, the last of
// them takes the users' handlers with it: they may own the client, and so keep themselves alive.
class Connection::Lifeline {
 public:
  explicit Lifeline(std::shared_ptr<Connection> connection) : connection_{std::move(connection)} {}
  Lifeline(const Lifeline&) = delete;
  Lifeline& operator=(const Lifeline&) = delete;
  ~Lifeline() { connection_->abandon(); }

 private:
  std::shared_ptr<Connection> connection_;
};

Connection::Connection(asio::any_io_executor executor)
    : executor_{std::move(executor)}, timer_{executor_} {}

Connection::~Connection() = default;

std::shared_ptr<Connection::Lifeline> Connection::lifeline() {
  std::shared_ptr<Lifeline> current = lifeline_.lock();
  if (!current) {
    current = std::make_shared<Lifeline>(shared_from_this());
    lifeline_ = current;
  }
  return current;
}

void Connection::abandon() {
  std::deque<std::unique_ptr<Ready>> never_run;
  const std::scoped_lock lock{mutex_};
  const bool work_is_left = !is_closed() || !ready_.empty();
  if (lifeline_.expired() && work_is_left) {
    abandoned_ = true;
    collect_all();
    never_run.swap(ready_);
  }
}

void Connection::start(std::string_view port, session::Machine& session) {
  const session::Line& line = session.line();
  std::unique_ptr<io::Port> opener =
      io::make_port(executor_, port, line.serial(), line.options().timeout);
  std::unique_ptr<io::Stream> stream = opener->open();
  act([&](TimePoint now) {
    session_ = &session;
    port_ = std::move(opener);
    attach(std::move(stream), now);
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
    drain();
    stream_.reset();
    ++generation_;
    timer_.cancel();
  });
}

// A truncated command halts the terminal, so what has started to leave may finish.
void Connection::drain() {
  if (!stream_) {
    return;
  }
  session::Line& line = session_->line();
  const TimePoint deadline = line.deadline_for(line.output().size() + stream_->queued_output());
  while (!write_output() && unwritten_ + stream_->queued_output() > 0 && Clock::now() < deadline) {
    std::this_thread::sleep_for(output_poll);
  }
  std::this_thread::sleep_until(line.held_until());
}

Counters Connection::counters() {
  const std::scoped_lock lock{mutex_};
  return session_ != nullptr ? session_->line().counters() : Counters{};
}

void Connection::attach(std::unique_ptr<io::Stream> stream, TimePoint now) {
  stream_ = std::move(stream);
  frames_at_open_ = session_->line().counters().frames_received;
  session_->opened(now);
  start_read();
}

void Connection::lose(const Error& cause, TimePoint now) {
  stream_.reset();
  ++generation_;
  unwritten_ = 0;
  session_->closed(cause, now);
  // A gateway may accept and drop at once, so only an answer ends the back-off.
  if (session_->line().counters().frames_received != frames_at_open_) {
    backoff_.reset();
  }
  schedule_reopen(now);
}

void Connection::schedule_reopen(TimePoint now) {
  reopen_at_ = now + backoff_.next(session_->line().options());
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
    session::Line& line = session_->line();
    line.set_now(now);
    if (error) {
      line.note(error->what());
      schedule_reopen(now);
    } else {
      line.note("the port is open again");
      ++line.counters().reconnects;
      attach(std::move(stream), now);
    }
  });
}

void Connection::start_read() {
  stream_->async_read_some(
      input_, [this, keep = lifeline(), generation = generation_](
                  std::error_code error, std::size_t size) { on_read(generation, error, size); });
}

void Connection::on_read(std::uint64_t generation, std::error_code error, std::size_t size) {
  std::unique_lock lock{mutex_};
  if (generation != generation_) {
    return;
  }
  const TimePoint now = Clock::now();
  if (error) {
    lose(link_lost(error.message()), now);
  } else {
    session_->received({input_.data(), size}, now);
  }
  settle(now);
  if (stream_ && ready_.empty()) {
    start_read();
  } else if (stream_) {
    post_read();
  }
  deliver(lock);
}

// Asio starts each read with a system call that usually finds nothing. Posted, it does not stand
// between a reply and its handler, yet another thread can take it up if that handler is slow.
void Connection::post_read() {
  asio::post(executor_, [this, keep = lifeline(), generation = generation_] {
    const std::scoped_lock lock{mutex_};
    if (generation == generation_) {
      start_read();
    }
  });
}

void Connection::on_timer() {
  std::unique_lock lock{mutex_};
  armed_.reset();
  if (is_closed()) {
    return;
  }
  const TimePoint now = Clock::now();
  if (reopen_at_ && now >= *reopen_at_) {
    reopen();
  }
  session_->tick(now);
  settle(now);
  deliver(lock);
}

void Connection::settle(TimePoint now) {
  if (stream_) {
    check_health(now);
  }
  if (stream_) {
    if (const std::error_code error = write_output()) {
      lose(link_lost(error.message()), now);
    }
  }
  if (!is_closed()) {
    arm_timer(now);
  }
  collect();
}

void Connection::check_health(TimePoint now) {
  const std::uint64_t timeouts = session_->line().counters().timeouts;
  const bool timed_out = std::exchange(timeouts_seen_, timeouts) != timeouts;
  // Left in the driver, a command that was reported as failed could run minutes later.
  if (timed_out && unwritten_ + stream_->queued_output() > 0) {
    lose({Errc::output_stalled,
          "the port does not send; check the flow control setting and its wires, or the network"},
         now);
  } else if (port_->is_remote() && session_->heartbeat_failed()) {
    lose(link_lost("no answer to the heartbeat"), now);
  }
}

std::error_code Connection::write_output() {
  std::string& output = session_->line().output();
  std::error_code error;
  if (!output.empty()) {
    output.erase(0, stream_->write_some(output, error));
  }
  unwritten_ = output.size();
  return error;
}

// Setting a timer is a system call. One that fires too early only finds nothing due and is set
// again, so on a busy link it is set once per timeout, not once per request.
void Connection::arm_timer(TimePoint now) {
  std::optional<TimePoint> wanted = session::earliest(session_->deadline(), reopen_at_);
  if (unwritten_ > 0) {
    wanted = session::earliest(wanted, now + output_poll);
  }
  if (!wanted || (armed_ && *armed_ <= *wanted) || abandoned_) {
    return;
  }
  armed_ = wanted;
  timer_.expires_at(*wanted);
  timer_.async_wait([this, keep = lifeline()](std::error_code error) {
    if (!error) {
      on_timer();
    }
  });
}

// Runs only those that are ready now, so that a handler that keeps failing at once cannot starve
// the reader. One thread delivers at a time, which keeps the order.
void Connection::deliver(std::unique_lock<std::mutex>& lock) {
  if (std::exchange(delivering_, true)) {
    return;
  }
  const auto finish = [this] {
    delivering_ = false;
    post_delivery();
  };
  for (std::size_t count = ready_.size(); count > 0; --count) {
    std::unique_ptr<Ready> ready = std::move(ready_.front());
    ready_.pop_front();
    lock.unlock();
    try {
      std::exchange(ready, nullptr)->run();
    } catch (...) {
      lock.lock();
      finish();
      throw;
    }
    lock.lock();
  }
  finish();
}

void Connection::post_delivery() {
  if (ready_.empty() || delivering_ || abandoned_ || std::exchange(delivery_posted_, true)) {
    return;
  }
  asio::post(executor_, [this, keep = lifeline()] {
    std::unique_lock lock{mutex_};
    delivery_posted_ = false;
    deliver(lock);
  });
}

}  // namespace ptlink::client
