#pragma once

#include <array>
#include <chrono>
#include <ctime>
#include <functional>
#include <string>
#include <string_view>
#include <thread>
#include <utility>

#include <fcntl.h>
#include <pthread.h>
#include <unistd.h>

#include "support/pty.hpp"

namespace ptlink::bench {

inline std::chrono::nanoseconds cpu_time(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return std::chrono::seconds{time.tv_sec} + std::chrono::nanoseconds{time.tv_nsec};
}

inline void make_blocking(int descriptor) {
  fcntl(descriptor, F_SETFL, fcntl(descriptor, F_GETFL) & ~O_NONBLOCK);
}

/// The cheapest possible device: a thread that answers each request on a pty at once.
class Responder {
 public:
  using Answer = std::function<std::string(std::string_view request)>;

  explicit Responder(Answer answer) : answer_{std::move(answer)} {
    make_blocking(pty_.master());
    thread_ = std::thread{[this] {
      serve();
    }};
    pthread_getcpuclockid(thread_.native_handle(), &clock_);
  }
  Responder(const Responder&) = delete;
  Responder& operator=(const Responder&) = delete;
  ~Responder() {
    if (::write(pty_.slave(), stop.data(), stop.size()) > 0) {
      thread_.join();
    }
  }

  [[nodiscard]] const test::Pty& pty() const { return pty_; }

  /// The CPU time of the whole process but for this responder.
  [[nodiscard]] std::chrono::nanoseconds others_cpu_time() const {
    const std::chrono::nanoseconds own = cpu_time(clock_);
    return cpu_time(CLOCK_PROCESS_CPUTIME_ID) - own;
  }

 private:
  static constexpr std::string_view stop = "stop";

  void serve() const {
    std::array<char, 256> buffer{};
    while (true) {
      const ssize_t size = ::read(pty_.master(), buffer.data(), buffer.size());
      const std::string_view request{buffer.data(), size > 0 ? static_cast<std::size_t>(size) : 0};
      if (request.empty() || request == stop) {
        return;
      }
      const std::string reply = answer_(request);
      if (::write(pty_.master(), reply.data(), reply.size()) < 0) {
        return;
      }
    }
  }

  test::Pty pty_;
  Answer answer_;
  std::thread thread_;
  clockid_t clock_{};
};

}  // namespace ptlink::bench
