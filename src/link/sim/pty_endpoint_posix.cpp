#include <array>
#include <cerrno>
#include <climits>
#include <cstdlib>
#include <filesystem>

#include <fcntl.h>
#include <termios.h>

#include <asio/posix/stream_descriptor.hpp>
#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>

#include "link/sim/endpoint.hpp"

namespace ptlink::sim {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail_pty(std::string_view action, std::error_code code) {
  throw Error{code, fmt::format("cannot {}: {}", action, code.message())};
}

/// Passes on the result of a system call, unless it is a failure.
int checked_call(int result, std::string_view action) {
  if (result < 0) {
    fail_pty(action, {errno, std::system_category()});
  }
  return result;
}

/// A symbolic link that outlasts its targets, since a new pty gets a new name.
class PtyLink {
 public:
  /// With no path, it makes a directory of its own.
  explicit PtyLink(const std::string& path) : path_{path} {
    if (path.empty()) {
      std::error_code error;
      std::string pattern = fs::temp_directory_path(error) / "ptlink-XXXXXX";
      if (error || ::mkdtemp(pattern.data()) == nullptr) {
        fail_pty("make a temporary directory",
                 error ? error : std::error_code{errno, std::system_category()});
      }
      directory_ = pattern;
      path_ = directory_ / "pty";
    }
  }

  ~PtyLink() {
    remove();
    std::error_code ignored;
    fs::remove(directory_, ignored);
  }

  PtyLink(const PtyLink&) = delete;
  PtyLink& operator=(const PtyLink&) = delete;

  [[nodiscard]] const fs::path& path() const noexcept { return path_; }

  void point_to(const fs::path& target) {
    std::error_code error;
    if (fs::read_symlink(path_, error).parent_path() == target.parent_path()) {
      fs::remove(path_, error);  // Left by a simulator that was killed.
    }
    fs::create_symlink(target, path_, error);
    if (error) {
      fail_pty(fmt::format("link {} to a pty", path_.string()), error);
    }
    target_ = target;
  }

  /// Leaves alone whatever has taken the link's place.
  void remove() {
    std::error_code ignored;
    if (!target_.empty() && fs::read_symlink(path_, ignored) == target_) {
      fs::remove(path_, ignored);
    }
    target_.clear();
  }

 private:
  fs::path path_;
  fs::path directory_;
  fs::path target_;
};

class PtyEndpoint final : public Endpoint {
 public:
  PtyEndpoint(asio::io_context& context, const std::string& path,
              const std::function<void()>& on_ready)
      : master_{context}, spare_slave_{context}, link_{path}, watch_{on_ready} {
    open();
  }

  [[nodiscard]] std::string port() const override { return link_.path().string(); }

  std::size_t read(std::span<char> buffer) override {
    std::error_code ignored;
    return master_.read_some(asio::buffer(buffer.data(), buffer.size()), ignored);
  }

  std::size_t write(std::string_view bytes) override {
    std::error_code error;
    const std::size_t size = master_.write_some(asio::buffer(bytes), error);
    return error && error != asio::error::would_block ? bytes.size() : size;
  }

  void watch() override {
    if (master_.is_open()) {
      watch_.start(master_);
    }
  }

  void hang_up() override { close(); }

  void come_back() override {
    try {
      open();
    } catch (const Error&) {
      close();
      throw;
    }
  }

 private:
  void open() {
    constexpr int flags = O_RDWR | O_NOCTTY | O_CLOEXEC;
    constexpr std::string_view action = "open a pty";
    master_.assign(checked_call(::posix_openpt(flags), action));
    master_.non_blocking(true);
    checked_call(::grantpt(master_.native_handle()), action);
    checked_call(::unlockpt(master_.native_handle()), action);
    std::array<char, PATH_MAX> name{};
    if (const int code = ::ptsname_r(master_.native_handle(), name.data(), name.size());
        code != 0) {
      fail_pty(action, {code, std::system_category()});
    }

    // Without a slave of our own, reads would fail between clients. Until it is raw, it echoes.
    spare_slave_.assign(checked_call(::open(name.data(), flags), action));
    termios settings{};
    checked_call(::tcgetattr(spare_slave_.native_handle(), &settings), action);
    ::cfmakeraw(&settings);
    checked_call(::tcsetattr(spare_slave_.native_handle(), TCSANOW, &settings), action);
    link_.point_to(name.data());
  }

  void close() {
    link_.remove();
    std::error_code ignored;
    master_.close(ignored);
    spare_slave_.close(ignored);
  }

  asio::posix::stream_descriptor master_;
  asio::posix::stream_descriptor spare_slave_;
  PtyLink link_;
  Watch watch_;
};

}  // namespace

bool has_ptys() noexcept {
  return true;
}

std::unique_ptr<Endpoint> make_pty_endpoint(asio::io_context& context, const std::string& path,
                                            const std::function<void()>& on_ready) {
  return std::make_unique<PtyEndpoint>(context, path, on_ready);
}

}  // namespace ptlink::sim
