#pragma once

// Not part of the API: the compiled side of a client.

#include <functional>
#include <memory>
#include <string_view>
#include <system_error>

#include <asio/any_io_executor.hpp>
#include <asio/version.hpp>

#include <ptlink/client/detail/asio_version.hpp>
#include <ptlink/client/detail/completion.hpp>
#include <ptlink/session/trace.hpp>

namespace ptlink::detail {

/// A template, so that only a program that makes an asynchronous client is checked.
template <typename Protocol>
inline constexpr bool is_library_asio = ASIO_VERSION == library_asio_version;

template <typename Client>
constexpr void require_library_asio() {
  static_assert(is_library_asio<Client>,
                "ptlink was built with another version of Asio than this program. Build it with "
                "-DPTLINK_ASIO_INCLUDE_DIR=<your Asio>, or use a BlockingClient or an Hmi.");
}

/// Runs a protocol's session over a port.
template <typename Protocol>
class Engine;

/// Shares an engine without showing it. Thread-safe.
template <typename Protocol>
class EngineHandle {
 public:
  /// Makes an engine that is closed until `open` succeeds.
  explicit EngineHandle(const asio::any_io_executor& executor);

  void open(std::string_view port, typename Protocol::Options options) const;
  void open(std::string_view port, typename Protocol::Options options,
            std::error_code& error) const;
  [[nodiscard]] Ticket new_ticket() const;
  void submit(Ticket ticket, typename Protocol::Request request,
              std::unique_ptr<Completion<typename Protocol::Reply>> completion) const;
  void receive(Ticket ticket,
               std::unique_ptr<Completion<typename Protocol::Event>> completion) const;
  /// May outlive the engine.
  [[nodiscard]] std::function<void(Cancellation)> canceller(Ticket ticket) const;
  void close() const;
  [[nodiscard]] Counters counters() const;
  [[nodiscard]] bool link_up() const;
  [[nodiscard]] const asio::any_io_executor& executor() const;

  /// False once moved from.
  explicit operator bool() const noexcept { return engine_ != nullptr; }

 private:
  std::shared_ptr<Engine<Protocol>> engine_;
};

}  // namespace ptlink::detail
