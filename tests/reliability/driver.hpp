#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

#include <ptlink/protocol/error.hpp>
#include <ptlink/sim/line.hpp>

#include "link/session/machine.hpp"
#include "link/sim/gateway.hpp"

namespace ptlink::test {

/// Runs any protocol's session against a simulated line on a fake clock, as a client would over a
/// port. It opens the session at its first `settle`, and again after each hang-up.
class Driver {
 public:
  /// Each may be empty.
  struct Hooks {
    /// Runs after every call of the session, before what the call sent is written.
    std::function<void()> collect{};
    /// Sees the bytes that the session is about to get.
    std::function<void(std::string_view)> receiving{};
    std::function<void()> port_lost{};
    /// Sees the bytes that leave the line while the session cannot get them.
    std::function<void(std::string_view)> missing{};
    /// Sees what a gateway hands a new connection, which may include some of those.
    std::function<void(std::string_view)> welcoming{};
  };

  /// What can come between the session and the line.
  enum class Interruption {
    none,
    unplugged,  ///< Nothing passes, and the port stays open.
    wedged,     ///< The same, until the session gives up and gets a new connection.
    kicked,     ///< The gateway drops the connection, and goes on listening to the line.
  };

  Driver(session::Machine& session, sim::Line& line, Hooks hooks)
      : session_{session}, line_{line}, hooks_{std::move(hooks)} {}

  [[nodiscard]] sim::Time now() const { return now_; }

  /// What the session's clock shows. It lags by the suspensions in which it stood still.
  [[nodiscard]] sim::Time session_now() const { return now_ - lag_; }

  /// Does not call the session for `length`. Input waits for it, as in a port's buffer. Its clock
  /// runs on for a process that is stopped, and not on a computer that sleeps.
  void suspend(sim::Time::duration length, bool clock_runs) {
    resumes_at_ = now_ + length;
    lag_ += clock_runs ? sim::Time::duration{} : length;
  }
  [[nodiscard]] bool suspended() const { return now_ < resumes_at_; }

  /// Call it before the first `settle`.
  void use_gateway(const sim::GatewayOptions& options) {
    gateway_.emplace(options);
    session_.line().set_remote(true);
  }

  /// Lasts until the next call. Plugging a cable in makes the `glitch`.
  void interrupt(Interruption interruption, std::string_view glitch = {}) {
    interruption_ = interruption;
    if (open_ && !glitch.empty()) {
      session_.received(through_gateway(glitch), session_now());
    }
  }
  [[nodiscard]] Interruption interruption() const { return interruption_; }

  /// Does all that is due now. Call it after acting on the session or the device. Throws if they
  /// never come to rest.
  void settle() {
    constexpr int max_rounds = 100'000;
    for (int round = 0; round < max_rounds; ++round) {
      if (!exchange() && next_deadline().value_or(sim::Time::max()) > now_) {
        return;
      }
    }
    throw std::runtime_error{"the session and the device never come to rest"};
  }

  /// Moves the clock to the next deadline, or to `limit` if that is sooner, and settles.
  void step(sim::Time limit) {
    now_ = std::max(now_, std::min(next_deadline().value_or(limit), limit));
    settle();
  }

  void run_until(sim::Time limit) {
    settle();
    while (now_ < limit) {
      step(limit);
    }
  }

 private:
  template <typename Hook, typename... Arguments>
  static void call(const Hook& hook, Arguments... arguments) {
    if (hook) {
      hook(arguments...);
    }
  }

  [[nodiscard]] std::optional<sim::Time> next_deadline() const {
    std::optional<sim::Time> due = session_.deadline();
    if (due && *due < sim::Time::max() - lag_) {
      *due += lag_;
    }
    return session::earliest(suspended() ? resumes_at_ : due, line_.deadline());
  }

  [[nodiscard]] std::string through_gateway(std::string_view bytes) const {
    return gateway_ ? gateway_->to_client({}, bytes) : std::string{bytes};
  }

  /// Returns whether it called the session.
  bool exchange() {
    if (suspended()) {
      unread_ += line_.read(now_);
      return false;
    }
    call(hooks_.collect);
    const bool passing = interruption_ == Interruption::none;
    std::string& output = session_.line().output();
    output.erase(0, passing ? line_.write(output, now_) : output.size());

    const std::string bytes = std::exchange(unread_, {}) + line_.read(now_);
    const bool receives = open_ && passing && !bytes.empty();
    if (receives) {
      call(hooks_.receiving, std::string_view{bytes});
      session_.received(through_gateway(bytes), session_now());
    } else if (!bytes.empty()) {
      miss(bytes);
    }
    if (std::exchange(line_connected_, line_.connected()) && !line_connected_) {
      call(hooks_.port_lost);
    }
    if (open_ != (line_.connected() && interruption_ != Interruption::kicked)) {
      follow_port();
      return true;
    }
    if (!receives && session_.deadline().value_or(sim::Time::max()) <= session_now()) {
      tick();
      return true;
    }
    return receives;
  }

  void miss(std::string_view bytes) {
    call(hooks_.missing, bytes);
    if (gateway_ && !open_) {
      gateway_->keep(bytes);
    }
  }

  void tick() {
    session_.tick(session_now());
    if (interruption_ == Interruption::wedged && session_.gave_up()) {
      session_.suspended(session_now());
      interruption_ = Interruption::none;
      open_ = false;
    }
  }

  void follow_port() {
    open_ = !open_;
    if (open_) {
      session_.opened(session_now());
      const std::string welcome = gateway_ ? gateway_->welcome() : "";
      call(hooks_.welcoming, std::string_view{welcome});
      session_.received(welcome, session_now());
      return;
    }
    session_.closed(Error{Errc::link_lost, "the line hung up"}, session_now());
  }

  session::Machine& session_;
  sim::Line& line_;
  Hooks hooks_;
  sim::Time now_{};
  sim::Time resumes_at_{};
  sim::Time::duration lag_{};
  std::string unread_;
  bool open_ = false;
  bool line_connected_ = true;
  std::optional<sim::Gateway> gateway_;
  Interruption interruption_ = Interruption::none;
};

}  // namespace ptlink::test
