#pragma once

#include <functional>
#include <memory>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include <asio/any_io_executor.hpp>
#include <asio/async_result.hpp>

#include <ptlink/client/detail/engine_handle.hpp>
#include <ptlink/client/detail/handler.hpp>
#include <ptlink/hmi/basic_hmi.hpp>
#include <ptlink/link/results.hpp>

namespace ptlink {

/// Runs a panel from its tags, on the program's executor. `BasicHmi` documents the other members.
///
/// `io_context::run` returns only after `close`. As with any Asio object, destroy it before its
/// context. Cancellation of any type ends an operation, and loses nothing.
class AsyncHmi : public BasicHmi {
 public:
  using executor_type = asio::any_io_executor;

  /// See `Hmi`'s constructors. The port is opened once the executor runs.
  template <typename Executor>
  AsyncHmi(const Executor& executor, std::string_view port, std::vector<Tag> tags,
           const HmiOptions& options = {})
      : BasicHmi{start(checked(executor), port, std::move(tags), options)} {}

  template <typename Executor>
  AsyncHmi(const Executor& executor, std::string_view port, std::vector<Tag> tags,
           const HmiOptions& options, std::error_code& error)
      : BasicHmi{start(checked(executor), port, std::move(tags), options, error)} {}

  /// Waits for the oldest change, and completes with `void(std::error_code, HmiChange)`. After
  /// `close`, the changes still queued come first, then `Errc::closed`.
  template <typename Token>
  auto async_next_change(Token&& token) {
    return initiate<HmiChange>(std::forward<Token>(token));
  }

  /// Like `Hmi::sync` with no timeout. Completes with `void(std::error_code, Done)`.
  template <typename Token>
  auto async_sync(Token&& token) {
    return initiate<Done>(std::forward<Token>(token));
  }

  /// Lets go of the buttons, completes every operation and releases the port, once a started frame
  /// has left. Values that are still pending are dropped, so sync first. The destructor closes too.
  void close();

  /// Where handlers run that have no executor of their own.
  [[nodiscard]] executor_type get_executor() const { return executor_of(driver()); }

 private:
  using Driver = std::shared_ptr<detail::HmiDriver>;

  template <typename Executor>
  static executor_type checked(const Executor& executor) {
    detail::require_library_asio<Executor>();
    return executor;
  }

  template <typename Value, typename Token>
  auto initiate(Token&& token) {
    auto initiation = [driver = driver()](auto handler) {
      const detail::Ticket ticket = new_ticket(driver);
      wait(driver, ticket,
           detail::erase_handler<Value>(std::move(handler), std::identity{}, executor_of(driver),
                                        [&] { return canceller(driver, ticket); }));
    };
    return asio::async_initiate<Token, void(std::error_code, Value)>(std::move(initiation), token);
  }

  static Driver start(const executor_type& executor, std::string_view port, std::vector<Tag> tags,
                      const HmiOptions& options);
  static Driver start(const executor_type& executor, std::string_view port, std::vector<Tag> tags,
                      const HmiOptions& options, std::error_code& error);
  static const executor_type& executor_of(const Driver& driver);
  static detail::Ticket new_ticket(const Driver& driver);
  static std::function<void(detail::Cancellation)> canceller(const Driver& driver,
                                                             detail::Ticket ticket);
  static void wait(const Driver& driver, detail::Ticket ticket,
                   std::unique_ptr<detail::Completion<HmiChange>> completion);
  static void wait(const Driver& driver, detail::Ticket ticket,
                   std::unique_ptr<detail::Completion<Done>> completion);
};

}  // namespace ptlink
