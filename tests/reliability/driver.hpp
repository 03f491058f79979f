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

#include "session/machine.hpp"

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
  };

  Driver(session::Machine& session, sim::Line& line, Hooks hooks)
      : session_{session}, line_{line}, hooks_{std::move(hooks)} {}

  [[nodiscard]] sim::Time now() const { return now_; }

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
    return session::earliest(session_.deadline(), line_.deadline());
  }

  /// Returns whether it called the session.
  bool exchange() {
    call(hooks_.collect);
    std::string& output = session_.line().output();
    output.erase(0, line_.write(output, now_));

    const std::string bytes = line_.read(now_);
    const bool receives = open_ && !bytes.empty();
    if (receives) {
      call(hooks_.receiving, std::string_view{bytes});
      session_.received(bytes, now_);
    }
    if (open_ != line_.connected()) {
      follow_port();
      return true;
    }
    if (!receives && session_.deadline().value_or(sim::Time::max()) <= now_) {
      session_.tick(now_);
      return true;
    }
    return receives;
  }

  void follow_port() {
    open_ = line_.connected();
    if (open_) {
      session_.opened(now_);
    } else {
      call(hooks_.port_lost);
      session_.closed(Error{Errc::link_lost, "the line hung up"}, now_);
    }
  }

  session::Machine& session_;
  sim::Line& line_;
  Hooks hooks_;
  sim::Time now_{};
  bool open_ = false;
};

}  // namespace ptlink::test
