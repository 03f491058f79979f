#include "link/client/connection.hpp"

#include <utility>

#include <asio/post.hpp>

namespace ptlink::client {
inline namespace asio_copy {

using session::TimePoint;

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

Counters Connection::counters() {
  const std::scoped_lock lock{mutex_};
  return session_ != nullptr ? session_->line().counters() : Counters{};
}

bool Connection::link_up() {
  const std::scoped_lock lock{mutex_};
  return !is_closed() && session_->link_up();
}

void Connection::start_read() {
  if (std::exchange(reading_, true)) {
    return;
  }
  stream_->async_read_some(
      input_, [this, keep = lifeline(), generation = generation_.load()](
                  std::error_code error, std::size_t size) { on_read(generation, error, size); });
}

void Connection::on_read(std::uint64_t generation, std::error_code error, std::size_t size) {
  arrived_.store(generation == generation_ ? size : 0, std::memory_order_release);
  std::unique_lock lock{mutex_};
  arrived_.store(0, std::memory_order_relaxed);
  if (generation != generation_) {
    return;
  }
  reading_ = false;
  const TimePoint now = std::chrono::steady_clock::now();
  if (error) {
    lose(error, now);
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
  asio::post(executor_, [this, keep = lifeline(), generation = generation_.load()] {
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
  const TimePoint now = std::chrono::steady_clock::now();
  if (reopen_at_ && now >= *reopen_at_) {
    reopen();
  }
  session_->wake(now);
  if (const std::optional<TimePoint> deadline = session_->deadline();
      deadline && *deadline <= now) {
    on_overdue(now);
  }
  settle(now);
  deliver(lock);
}

void Connection::on_overdue(TimePoint now) {
  switch (timeout_guard_.judge(session_->line(), unsent())) {
    case session::TimeoutGuard::Verdict::look_again:
      start_read();
      return;
    case session::TimeoutGuard::Verdict::time_out:
      session_->tick(now);
      break;
    case session::TimeoutGuard::Verdict::stalled:
      // Left in the driver, a command that was reported as failed could run minutes later.
      lose({Errc::output_stalled,
            "the port does not send; check the flow control setting and its wires, or the network"},
           now);
      break;
  }
  timeout_guard_ = {};
}

void Connection::settle(TimePoint now) {
  if (stream_) {
    renew_if_wedged(now);
  }
  if (stream_) {
    if (const std::error_code error = write_output()) {
      read_waiting();  // A gateway may have said why it hung up.
      lose(error, now);
    }
  }
  if (!is_closed()) {
    arm_timer(now);
  }
  collect();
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
  std::optional<TimePoint> wanted = session_->deadline();
  if (!wanted || *wanted > now) {
    timeout_guard_ = {};
  } else if (timeout_guard_.looking()) {
    wanted = now + poll_interval;
  }
  wanted = session::earliest(wanted, stream_ ? renewal_due() : reopen_at_);
  if (unwritten_ > 0) {
    wanted = session::earliest(wanted, now + poll_interval);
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

}  // namespace asio_copy
}  // namespace ptlink::client
