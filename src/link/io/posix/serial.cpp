#include "link/io/serial.hpp"

#include <cerrno>
#include <utility>

#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#ifdef __linux__
#include <linux/major.h>
#include <linux/serial.h>
#include <sys/sysmacros.h>
#endif

#include <asio/serial_port.hpp>

#include "link/io/asio_stream.hpp"
#include "link/io/posix/line_settings.hpp"

namespace ptlink::io {
inline namespace asio_copy {
namespace {

class SerialStream final : public AsioStream<asio::serial_port> {
 public:
  explicit SerialStream(asio::serial_port port)
      : AsioStream{std::move(port), std::errc::io_error} {}

  ~SerialStream() override {
    // Stuck output would hold `close` for 30 s. A pty queues none, and flushing it would take away
    // bytes that its peer has yet to read.
    if (queued_output() > 0) {
      tcflush(device().native_handle(), TCOFLUSH);
    }
  }

  std::size_t write_some(std::string_view bytes, std::error_code& error) override {
    error.clear();
    const ssize_t size = ::write(device().native_handle(), bytes.data(), bytes.size());
    if (size >= 0) {
      return static_cast<std::size_t>(size);
    }
    if (errno != EAGAIN && errno != EINTR) {
      error = from_system(errno);
    }
    return 0;
  }

  std::size_t queued_output() override {
    int size = 0;
    ioctl(device().native_handle(), TIOCOUTQ, &size);
    return static_cast<std::size_t>(size);
  }

 private:
  bool has_input() override {
    pollfd watched{.fd = device().native_handle(), .events = POLLIN, .revents = 0};
    return ::poll(&watched, 1, 0) > 0;
  }
};

Error explain_errno(std::string_view path, int value) {
  const std::error_code code = from_system(value);
  switch (value) {
    case ENOENT:
    case ENODEV:
    case ENXIO:
    case ENOTDIR:
      return no_such_device(path, code);
    case EACCES:
    case EPERM:
      return open_error(path, code,
                        "no permission; join the group that owns the device, usually with "
                        "`sudo usermod -aG dialout $USER`, and log in again");
    case EBUSY:
    case EWOULDBLOCK:
      return port_in_use(path);
    default:
      return open_error(path, code, code.message());
  }
}

#ifdef __linux__

bool is_pty(dev_t device) {
  return major(device) >= UNIX98_PTY_SLAVE_MAJOR &&
         major(device) < UNIX98_PTY_SLAVE_MAJOR + UNIX98_PTY_MAJOR_COUNT;
}

/// Cuts an FTDI adapter's 16 ms receive timer to 1 ms. Other drivers ignore or refuse it.
void ask_for_low_latency(int descriptor) {
  serial_struct serial{};
  if (ioctl(descriptor, TIOCGSERIAL, &serial) == 0) {
    serial.flags |= static_cast<int>(ASYNC_LOW_LATENCY);
    ioctl(descriptor, TIOCSSERIAL, &serial);
  }
}

#else

bool is_pty(dev_t /*device*/) {
  return false;
}

void ask_for_low_latency(int /*descriptor*/) {}

#endif

/// A pty has no wire, and keeps to 8 bits without parity whatever it is told.
SerialSettings as_a_pty_takes(SerialSettings settings) {
  settings.data_bits = SerialSettings::default_data_bits;
  settings.parity = Parity::none;
  return settings;
}

/// Asio's own `open` would change the settings before the lock is taken, under another user's feet.
asio::serial_port open_untouched(const asio::any_io_executor& executor, const std::string& path) {
  asio::serial_port port{executor};
  const int descriptor = ::open(path.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
  if (descriptor < 0) {
    throw explain_errno(path, errno);
  }
  std::error_code error;
  if (isatty(descriptor) != 0) {
    port.assign(descriptor, error);
  }
  if (!port.is_open()) {
    ::close(descriptor);
    throw error ? explain_errno(path, error.value()) : not_a_serial_port(path);
  }
  return port;
}

}  // namespace

std::unique_ptr<Stream> open_serial(const asio::any_io_executor& executor, const std::string& name,
                                    const SerialSettings& settings) {
  struct stat status {};
  if (::stat(name.c_str(), &status) != 0) {
    throw explain_errno(name, errno);
  }
  if (!S_ISCHR(status.st_mode)) {
    throw not_a_serial_port(name);
  }
  asio::serial_port port = open_untouched(executor, name);
  const int descriptor = port.native_handle();
  if (flock(descriptor, LOCK_EX | LOCK_NB) != 0) {
    throw explain_errno(name, errno);
  }
  ask_for_low_latency(descriptor);
  apply_line_settings(descriptor, name,
                      is_pty(status.st_rdev) ? as_a_pty_takes(settings) : settings);
  tcflush(descriptor, TCIFLUSH);
  return std::make_unique<SerialStream>(std::move(port));
}

}  // namespace asio_copy
}  // namespace ptlink::io
