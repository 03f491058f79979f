#include <algorithm>
#include <array>
#include <mutex>
#include <thread>

#include <asio/executor_work_guard.hpp>
#include <asio/post.hpp>
#include <asio/steady_timer.hpp>
#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>
#include <ptlink/sim/server.hpp>

#include "link/sim/endpoint.hpp"

namespace ptlink::sim {
namespace {

using Trace = std::function<void(const TraceRecord&)>;

constexpr std::size_t read_size = 4096;
// How soon to offer bytes again that the client has not taken.
constexpr std::chrono::milliseconds write_retry{10};

Time real_time() {
  return std::chrono::steady_clock::now();
}

void trace_passage(const Trace& trace, const Passage& passage) {
  using Kind = TraceRecord::Kind;
  const bool inbound = passage.direction == Direction::to_device;
  if (passage.fault) {
    const std::string note = fmt::format("{} strikes the next frame {} the host",
                                         to_string(*passage.fault), inbound ? "from" : "to");
    trace({.kind = Kind::note, .time = passage.time, .bytes = note});
  }
  if (!passage.sent.empty()) {
    trace({.kind = inbound ? Kind::received : Kind::sent,
           .time = passage.time,
           .bytes = passage.sent});
  }
}

LineOptions traced_line(LineOptions line, const Trace& trace) {
  if (trace) {
    line.observer = [trace, observer = std::move(line.observer)](const Passage& passage) {
      trace_passage(trace, passage);
      if (observer) {
        observer(passage);
      }
    };
  }
  return line;
}

std::unique_ptr<Endpoint> make_endpoint(asio::io_context& context, const ServerOptions& options,
                                        const std::function<void()>& on_ready) {
  const bool automatic = options.transport == Transport::automatic;
  if (options.transport == Transport::pty || (automatic && (has_ptys() || !options.path.empty()))) {
    if (options.gateway != GatewayOptions{}) {
      throw Endpoint::no_gateway();
    }
    return make_pty_endpoint(context, options.path, on_ready);
  }
  return make_tcp_endpoint(context, options, on_ready);
}

}  // namespace

/// One mutex guards device, line and endpoint. Only the server's thread starts a wait.
class Server::Impl {
 public:
  Impl(Device& device, ServerOptions options)
      : line_{device, traced_line(std::move(options.line), options.trace)},
        endpoint_{make_endpoint(context_, options, [this] { serve(); })},
        port_{endpoint_->port()} {
    wake();
    thread_ = std::thread{[this] {
      const auto work = asio::make_work_guard(context_);
      context_.run();
    }};
  }

  ~Impl() {
    context_.stop();
    thread_.join();
  }

  Impl(const Impl&) = delete;
  Impl& operator=(const Impl&) = delete;

  [[nodiscard]] const std::string& port() const noexcept { return port_; }

  /// Between these two the caller has the device and the line, which are up to date.
  void enter() {
    std::unique_lock lock{mutex_};
    exchange();
    lock.release();
  }

  void leave() {
    const std::lock_guard lock{mutex_, std::adopt_lock};
    exchange();
    wake();
  }

  Line& line() noexcept { return line_; }
  Endpoint& endpoint() noexcept { return *endpoint_; }

  /// Makes the port follow the line. Throws `Error` if it cannot come back.
  void update_port() {
    if (port_up_ == line_.connected()) {
      return;
    }
    if (line_.connected()) {
      endpoint_->come_back();
    } else {
      endpoint_->hang_up();
      inbound_.clear();
      outbound_.clear();
    }
    port_up_ = line_.connected();
  }

 private:
  void wake() {
    if (!std::exchange(woken_, true)) {
      asio::post(context_, [this] { serve(); });
    }
  }

  void serve() {
    const std::lock_guard lock{mutex_};
    woken_ = false;
    exchange();
    if (inbound_.empty()) {
      endpoint_->watch();
    }
    set_timer();
  }

  /// Moves the bytes that can move now, both ways.
  void exchange() {
    if (inbound_.empty()) {
      inbound_.assign(buffer_.data(), endpoint_->read(buffer_));
    }
    const Time now = real_time();
    if (endpoint_->take_discard()) {
      line_.discard_unsent(now);
    }
    inbound_.erase(0, line_.write(inbound_, now));
    const std::string arrived = line_.read(now);
    outbound_.append(arrived, 0, Device::max_output - outbound_.size());
    if (!outbound_.empty()) {
      outbound_.erase(0, endpoint_->write(outbound_));
    }
    try {
      update_port();
    } catch (const Error&) {
      // Nobody is here to tell. The port stays away, and the timer has us try again.
      outbound_.clear();
    }
  }

  void set_timer() {
    Time due = line_.deadline().value_or(Time::max());
    const bool backlogged = !inbound_.empty() || !outbound_.empty() || endpoint_->backlogged();
    if (backlogged || port_up_ != line_.connected()) {
      due = std::min(due, real_time() + write_retry);
    }
    if (due >= timer_due_) {
      return;  // Waking early is harmless, and cheaper than setting the timer again.
    }
    timer_due_ = due;
    timer_.expires_at(due);
    timer_.async_wait([this](std::error_code error) {
      if (!error) {
        timer_due_ = Time::max();
        serve();
      }
    });
  }

  asio::io_context context_;
  asio::steady_timer timer_{context_};
  Time timer_due_ = Time::max();
  std::mutex mutex_;
  Line line_;
  std::unique_ptr<Endpoint> endpoint_;
  std::string port_;
  bool port_up_ = true;
  bool woken_ = false;
  std::array<char, read_size> buffer_{};
  std::string inbound_;   // Read from the client; the line has no room for it yet.
  std::string outbound_;  // Off the line; the client has no room for it yet.
  std::thread thread_;
};

Server::Access::Access(Server& server) : impl_{*server.impl_} {
  impl_.enter();
}

Server::Access::~Access() {
  impl_.leave();
}

Server::Server(Device& device, ServerOptions options)
    : impl_{std::make_unique<Impl>(device, std::move(options))} {}

Server::~Server() = default;

const std::string& Server::port() const noexcept {
  return impl_->port();
}

void Server::inject(Fault fault, Direction direction, int skip) {
  act([&] { impl_->line().inject(fault, direction, skip); });
}

void Server::set_faults(const Faults& faults) {
  act([&] { impl_->line().set_faults(faults); });
}

void Server::power_cycle() {
  act([this] { impl_->line().power_cycle(real_time()); });
}

void Server::hang_up() {
  act([this] {
    impl_->line().hang_up(real_time());
    impl_->update_port();
  });
}

void Server::kick() {
  act([this] { impl_->endpoint().kick(); });
}

void Server::wedge() {
  act([this] { impl_->endpoint().wedge(); });
}

void Server::come_back() {
  act([this] {
    impl_->line().come_back(real_time());
    impl_->update_port();
  });
}

}  // namespace ptlink::sim
