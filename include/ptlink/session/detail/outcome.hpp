#pragma once

// Not part of the API: how sessions and clients talk about operations.

#include <cstdint>
#include <optional>
#include <string>
#include <system_error>

#include <ptlink/protocol/error.hpp>

namespace ptlink::detail {

/// Names one pending operation of a client.
enum class Ticket : std::uint64_t {};

/// How far a cancellation may go.
enum class Cancellation {
  harmless,  ///< Only if the operation has changed nothing at the device.
  always,
};

/// How an operation ended. A failed write still has a value.
template <typename Value>
struct Outcome {
  std::optional<Error> error{};
  Value value{};

  [[nodiscard]] std::error_code code() const { return error ? error->code() : std::error_code{}; }
  [[nodiscard]] std::string message() const { return error ? error->what() : ""; }
};

}  // namespace ptlink::detail
