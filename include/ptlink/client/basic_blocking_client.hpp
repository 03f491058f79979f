#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string_view>
#include <system_error>
#include <utility>

#include <ptlink/client/detail/completion.hpp>
#include <ptlink/link/diagnostics.hpp>
#include <ptlink/session/trace.hpp>

namespace ptlink {

/// A client whose calls wait for their result. Use it as `BlockingClient` or `k7::BlockingClient`.
///
/// Any thread may call any member but the destructor and assignment. A call does its I/O on the
/// caller's thread; between calls, a thread of the client's own keeps reading events, sending the
/// heartbeat and reopening a lost port. A client that was moved from can only be destroyed or
/// assigned to.
///
/// After `fork`, the child must leave an open client alone and end with `exec` or `_exit`. Running
/// the destructor there would stop the parent's client from hearing the port.
template <typename Protocol>
class BasicBlockingClient {
 public:
  using Options = typename Protocol::Options;
  using Event = typename Protocol::Event;

  /// Opens `port`: a device ("/dev/ttyUSB0", "COM3") or a serial device server ("tcp://host:4001").
  /// By default it sends nothing. Throws `Error`.
  explicit BasicBlockingClient(std::string_view port, Options options = {});

  /// The same, but a failure sets `error` and leaves the client closed.
  BasicBlockingClient(std::string_view port, Options options, std::error_code& error);

  BasicBlockingClient(BasicBlockingClient&& other) noexcept;
  /// Closes this client first.
  BasicBlockingClient& operator=(BasicBlockingClient&& other) noexcept;
  ~BasicBlockingClient();

  /// Runs a command. Throws `Error`.
  template <typename Command>
  typename Command::Result exec(Command command) {
    auto outcome = run(std::move(command));
    if (outcome.error) {
      throw Error{*outcome.error};
    }
    return std::move(outcome.value);
  }

  /// Runs a command. On failure, a read's result is empty, and a write's says how far it got.
  template <typename Command>
  typename Command::Result exec(Command command, std::error_code& error) {
    Diagnostics unused;
    return exec(std::move(command), error, unused);
  }

  /// The same, but also fills in `diagnostics`.
  template <typename Command>
  typename Command::Result exec(Command command, std::error_code& error, Diagnostics& diagnostics) {
    auto outcome = run(std::move(command));
    error = outcome.code();
    diagnostics.message = outcome.message();
    return std::move(outcome.value);
  }

  /// Takes the oldest event, waiting up to `timeout` for one. After `close`, the events still
  /// queued come first; then it fails with `Errc::closed`.
  std::optional<Event> next_event(std::chrono::milliseconds timeout);
  std::optional<Event> next_event(std::chrono::milliseconds timeout, std::error_code& error);

  /// Ends the calls of other threads, with `Errc::closed` or `Errc::outcome_unknown`, and releases
  /// the port. It first lets a started frame leave, and waits briefly for an answer that is due: at
  /// most the wire time, plus the timeout for each try.
  void close();

  /// False from a `LinkEvent{false}` until the next `LinkEvent{true}`, taken or not, and after
  /// `close`. Only a request or the heartbeat reveals a silent device, so it starts out true.
  [[nodiscard]] bool link_up() const;

  /// The traffic so far.
  [[nodiscard]] Counters counters() const;

 private:
  class State;

  template <typename Command>
  detail::Outcome<typename Command::Result> run(Command command) {
    auto [request, reader] = detail::unpack(std::move(command));
    return reader(submit(std::move(request)));
  }

  detail::Outcome<typename Protocol::Reply> submit(typename Protocol::Request request);

  std::unique_ptr<State> state_;
};

}  // namespace ptlink
