#pragma once

#include <functional>
#include <memory>
#include <string_view>
#include <system_error>
#include <utility>

#include <asio/any_io_executor.hpp>
#include <asio/async_result.hpp>
#include <asio/cancellation_type.hpp>

#include <ptlink/client/detail/engine_handle.hpp>
#include <ptlink/client/detail/handler.hpp>
#include <ptlink/link/diagnostics.hpp>

namespace ptlink {

/// An asynchronous client. Use it as `Client` or `k7::Client`.
///
/// Any thread may call any member but the destructor and assignment. The port is read for as long
/// as the client is open, so `io_context::run` returns only after `close`. A lost port is reopened;
/// until then, commands fail with `Errc::link_lost`. As with any Asio object, destroy the client
/// before its context. A client that was moved from can only be destroyed or assigned to.
///
/// Never wait inside a handler for a future of the same client: handlers run one at a time, so the
/// future would never become ready.
template <typename Protocol>
class BasicClient {
 public:
  using executor_type = asio::any_io_executor;
  using Options = typename Protocol::Options;
  using Event = typename Protocol::Event;

  /// Opens `port`: a device ("/dev/ttyUSB0", "COM3") or a serial device server ("tcp://host:4001").
  /// By default it sends nothing. Blocks while a TCP host is looked up and connected. Throws
  /// `Error`.
  BasicClient(const executor_type& executor, std::string_view port, Options options = {})
      : engine_{make_engine(executor)} {
    engine_.open(port, std::move(options));
  }

  /// The same, but a failure sets `error` and leaves the client closed.
  BasicClient(const executor_type& executor, std::string_view port, Options options,
              std::error_code& error)
      : engine_{make_engine(executor)} {
    engine_.open(port, std::move(options), error);
  }

  BasicClient(BasicClient&&) noexcept = default;
  /// Closes this client first.
  BasicClient& operator=(BasicClient&& other) noexcept {
    if (this != &other) {
      close();
      engine_ = std::move(other.engine_);
    }
    return *this;
  }
  ~BasicClient() { close(); }

  /// Runs a command, and completes with `void(std::error_code, Command::Result)`.
  ///
  /// Commands start in the order given. A long read lets those behind it run between its requests;
  /// nothing overtakes a write.
  ///
  /// Terminal and partial cancellation always work, and let a started frame finish. Total
  /// cancellation works on reads, and on writes that have not started.
  ///
  /// With GCC 12.2, give a command that holds a string or vector a name before you `co_await` it.
  /// That compiler destroys the members of a braced temporary in such an expression twice.
  template <typename Command, typename Token>
  auto async_exec(Command command, Token&& token) {
    return start(std::move(command), nullptr, std::forward<Token>(token));
  }

  /// The same, but also fills in `diagnostics`, which must last until the operation completes.
  template <typename Command, typename Token>
  auto async_exec(Command command, Diagnostics& diagnostics, Token&& token) {
    return start(std::move(command), &diagnostics, std::forward<Token>(token));
  }

  /// Waits for the next event, and completes with `void(std::error_code, Event)`. Each event goes
  /// to one caller, the earliest. Cancellation of any type loses none. After `close`, the events
  /// still queued come first, then `Errc::closed`.
  template <typename Token>
  auto async_receive(Token&& token) {
    auto initiation = [engine = engine_](auto handler) {
      const detail::Ticket ticket = engine.new_ticket();
      engine.receive(ticket, erase<Event>(engine, ticket, std::move(handler), std::identity{}));
    };
    return asio::async_initiate<Token, void(std::error_code, Event)>(std::move(initiation), token);
  }

  /// Completes every pending operation, with `Errc::closed` or `Errc::outcome_unknown`, and
  /// releases the port. It first lets a started frame leave, and waits briefly for an answer that
  /// is due: at most the wire time, plus the timeout for each try.
  void close() {
    if (engine_) {
      engine_.close();
    }
  }

  /// False from a `LinkEvent{false}` until the next `LinkEvent{true}`, taken or not, and after
  /// `close`. Only a request or the heartbeat reveals a silent device, so it starts out true.
  [[nodiscard]] bool link_up() const { return engine_.link_up(); }

  /// The traffic so far.
  [[nodiscard]] Counters counters() const { return engine_.counters(); }

  /// Where handlers run that have no executor of their own.
  [[nodiscard]] executor_type get_executor() const { return engine_.executor(); }

 private:
  static detail::EngineHandle<Protocol> make_engine(const executor_type& executor) {
    detail::require_library_asio<Protocol>();
    return detail::EngineHandle<Protocol>{executor};
  }

  template <typename Command, typename Token>
  auto start(Command command, Diagnostics* diagnostics, Token&& token) {
    auto initiation = [engine = engine_, diagnostics](auto handler, Command given) {
      auto unpacked = detail::unpack(std::move(given));
      auto reader = [read = std::move(unpacked.second), diagnostics](auto reply) {
        auto outcome = read(std::move(reply));
        if (diagnostics != nullptr) {
          diagnostics->message = outcome.message();
        }
        return outcome;
      };
      const detail::Ticket ticket = engine.new_ticket();
      engine.submit(
          ticket, std::move(unpacked.first),
          erase<typename Protocol::Reply>(engine, ticket, std::move(handler), std::move(reader)));
    };
    return asio::async_initiate<Token, void(std::error_code, typename Command::Result)>(
        std::move(initiation), token, std::move(command));
  }

  template <typename Value, typename Handler, typename Reader>
  static std::unique_ptr<detail::Completion<Value>> erase(
      const detail::EngineHandle<Protocol>& engine, detail::Ticket ticket, Handler handler,
      Reader reader) {
    return detail::erase_handler<Value>(std::move(handler), std::move(reader), engine.executor(),
                                        [&] { return engine.canceller(ticket); });
  }

  detail::EngineHandle<Protocol> engine_;
};

}  // namespace ptlink
