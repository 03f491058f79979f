#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <thread>

#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "cli/platform/platform.hpp"

namespace ptlink::cli {
namespace {

std::error_code last_error() {
  return {errno, std::generic_category()};
}

// Whether to repeat a call that has just failed. Another program may have made a shared pipe or
// terminal non-blocking, so "not yet" is waited out.
bool can_repeat(int descriptor, short ready_event) {
  if (errno != EAGAIN) {
    return errno == EINTR;
  }
  pollfd stream{.fd = descriptor, .events = ready_event, .revents = 0};
  return ::poll(&stream, 1, -1) >= 0 || errno == EINTR;
}

std::error_code write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(written));
    } else if (!can_repeat(descriptor, POLLOUT)) {
      return last_error();
    }
  }
  return {};
}

std::string read_standard_input() {
  constexpr std::size_t chunk_size = 4096;
  std::array<char, chunk_size> chunk{};
  ssize_t size = 0;
  do {
    size = ::read(STDIN_FILENO, chunk.data(), chunk.size());
  } while (size < 0 && can_repeat(STDIN_FILENO, POLLIN));
  if (size < 0) {
    throw std::system_error{last_error(), "cannot read standard input"};
  }
  return {chunk.data(), static_cast<std::size_t>(size)};
}

bool is_output_abandoned() {
  pollfd output{.fd = STDOUT_FILENO, .events = 0, .revents = 0};
  return ::poll(&output, 1, 0) > 0 && (output.revents & (POLLERR | POLLHUP)) != 0;
}

// Otherwise the serial port could take the place of a closed stream, and be sent our output.
void occupy_closed_streams() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (::fcntl(descriptor, F_GETFD) < 0 && ::open("/dev/null", O_RDWR) < 0) {
      std::abort();
    }
  }
}

// Ends the process as `signal` would have.
void die_of(int signal) {
  sigset_t only;
  sigemptyset(&only);
  sigaddset(&only, signal);
  std::signal(signal, SIG_DFL);
  ::pthread_sigmask(SIG_UNBLOCK, &only, nullptr);
  std::raise(signal);
}

// The reactions may take a while, so they get a thread of their own.
void request_end(Interrupt& interrupt, int signal) {
  std::thread{[&interrupt, signal] {
    if (!interrupt.request()) {
      die_of(signal);
    }
  }}.detach();
}

void relay_signals(sigset_t signals, Interrupt& interrupt) {
  // A shell or `timeout` may send one signal twice.
  constexpr std::chrono::milliseconds double_delivery{100};
  // An orderly end can hang on a full pipe or a stalled port. After this time, a further signal
  // forces the end.
  constexpr std::chrono::seconds patience{5};
  int signal = 0;
  ::sigwait(&signals, &signal);
  request_end(interrupt, signal);
  for (auto requested = std::chrono::steady_clock::now();;) {
    ::sigwait(&signals, &signal);
    const auto now = std::chrono::steady_clock::now();
    if (interrupt.awaits_second() && now - requested > double_delivery) {
      requested = now;
      request_end(interrupt, signal);
    } else if (now - requested > patience) {
      die_of(signal);
    }
  }
}

bool is_ignored(int signal) {
  struct sigaction action {};
  return ::sigaction(signal, nullptr, &action) == 0 && action.sa_handler == SIG_IGN;
}

}  // namespace

std::string system_name() {
  utsname system{};
  ::uname(&system);
  return std::string{system.sysname} + ' ' + system.release + ' ' + system.machine;
}

std::vector<std::string> utf8_arguments(int argc, char** argv) {
  return {argv + std::min(argc, 1), argv + argc};
}

Process this_process() {
  occupy_closed_streams();
  const char* port = std::getenv("PTLINK_PORT");
  return {.output = [](std::string_view text) { return write_all(STDOUT_FILENO, text); },
          .errors = [](std::string_view text) { return write_all(STDERR_FILENO, text); },
          .input = read_standard_input,
          .errors_to_terminal = ::isatty(STDERR_FILENO) == 1,
          .port_variable = port == nullptr ? "" : port,
          .output_abandoned = is_output_abandoned};
}

Interrupt& catch_interrupts() {
  // A closed pipe must not end the process in the middle of a frame, and `ptlink sim &` must not
  // be stopped for reading the terminal. Both become plain errors.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGTTIN, SIG_IGN);

  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  for (const int signal : {SIGHUP, SIGQUIT, SIGALRM, SIGXCPU, SIGUSR1, SIGUSR2}) {
    if (!is_ignored(signal)) {  // As it is under nohup.
      sigaddset(&signals, signal);
    }
  }
  ::pthread_sigmask(SIG_BLOCK, &signals, nullptr);

  // Never destroyed, because a signal may come while the process exits.
  static auto* const interrupt = new Interrupt;
  std::thread{relay_signals, signals, std::ref(*interrupt)}.detach();
  return *interrupt;
}

std::error_code write_new_file(const std::filesystem::path& path, std::string_view contents) {
  constexpr mode_t read_write = S_IRUSR | S_IWUSR | S_IRGRP | S_IWGRP | S_IROTH | S_IWOTH;
  const int file = ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, read_write);
  if (file < 0) {
    return last_error();
  }
  std::error_code error = write_all(file, contents);
  if (!error && !contents.empty() && ::fsync(file) != 0) {
    error = last_error();
  }
  if (::close(file) != 0 && !error) {
    error = last_error();
  }
  return error;
}

}  // namespace ptlink::cli
