#pragma once

// POSIX only.

#include <array>
#include <cerrno>
#include <chrono>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include <fcntl.h>
#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include "support/temp_directory.hpp"

namespace ptlink::test {

/// A raw pty whose far end the test plays. `path()` is a symlink, like those in /dev/serial/by-id,
/// so it stays the same over `hang_up()` and `replug()`. One thread may read while another writes.
class Pty {
 public:
  /// Only a failing test waits this long.
  static constexpr std::chrono::milliseconds patience{30'000};

  Pty() { replug(); }
  Pty(const Pty&) = delete;
  Pty& operator=(const Pty&) = delete;
  ~Pty() { hang_up(); }

  /// What the code under test opens.
  [[nodiscard]] std::string path() const { return (directory_.path() / "tty").string(); }

  /// The far end's descriptor, which is non-blocking.
  [[nodiscard]] int master() const { return master_; }

  /// A spare descriptor of the near end. It keeps the far end readable between clients.
  [[nodiscard]] int slave() const { return slave_; }

  /// Sends all of `bytes`. Throws if the near end takes none for `patience`.
  void write(std::string_view bytes) const {
    while (!bytes.empty()) {
      if (!wait_until(POLLOUT, Clock::now() + patience)) {
        throw std::system_error{std::make_error_code(std::errc::timed_out), "pty write"};
      }
      const ssize_t size = ::write(master_, bytes.data(), bytes.size());
      require(size >= 0 || errno == EAGAIN);
      bytes.remove_prefix(size > 0 ? static_cast<std::size_t>(size) : 0);
    }
  }

  /// The bytes up to and including the next `delimiter`. Empty if it has not come within `limit`;
  /// what did come is kept for the next call.
  std::string read_until(char delimiter, std::chrono::milliseconds limit = patience) {
    const Clock::time_point deadline = Clock::now() + limit;
    while (received_.find(delimiter) == std::string::npos) {
      if (!receive(deadline)) {
        return {};
      }
    }
    const std::size_t size = received_.find(delimiter) + 1;
    std::string bytes = received_.substr(0, size);
    received_.erase(0, size);
    return bytes;
  }

  /// Whatever has come and is unread, without waiting.
  std::string read_available() {
    while (receive(Clock::now())) {
    }
    return std::exchange(received_, {});
  }

  /// Like unplugging a USB adapter: the path goes, and the near end reads end of file.
  void hang_up() {
    if (master_ >= 0) {
      ::unlink(path().c_str());
      ::close(std::exchange(slave_, -1));
      ::close(std::exchange(master_, -1));
      received_.clear();
    }
  }

  /// Puts a new pty behind the same path.
  void replug() {
    hang_up();
    master_ = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    std::array<char, 64> device{};
    require(master_ >= 0 && grantpt(master_) == 0 && unlockpt(master_) == 0 &&
            ptsname_r(master_, device.data(), device.size()) == 0);
    slave_ = ::open(device.data(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    termios line{};
    require(slave_ >= 0 && tcgetattr(slave_, &line) == 0);
    cfmakeraw(&line);
    require(tcsetattr(slave_, TCSANOW, &line) == 0);
    std::filesystem::create_symlink(device.data(), path());
  }

 private:
  using Clock = std::chrono::steady_clock;

  static void require(bool succeeded) {
    if (!succeeded) {
      throw std::system_error{errno, std::system_category(), "pty"};
    }
  }

  [[nodiscard]] bool wait_until(short event, Clock::time_point deadline) const {
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now()).count();
    pollfd watched{.fd = master_, .events = event, .revents = 0};
    return ::poll(&watched, 1, left > 0 ? static_cast<int>(left) : 0) > 0;
  }

  bool receive(Clock::time_point deadline) {
    if (!wait_until(POLLIN, deadline)) {
      return false;
    }
    std::array<char, 4096> buffer{};
    const ssize_t size = ::read(master_, buffer.data(), buffer.size());
    require(size > 0);
    received_.append(buffer.data(), static_cast<std::size_t>(size));
    return true;
  }

  TempDirectory directory_;
  int master_ = -1;
  int slave_ = -1;
  std::string received_;
};

}  // namespace ptlink::test
