#pragma once

// Not part of the API: what the clients' templates share with the compiled library.

#include <utility>
#include <variant>

#include <ptlink/protocol/error.hpp>
#include <ptlink/protocol/query.hpp>
#include <ptlink/session/detail/outcome.hpp>

namespace ptlink::detail {

/// Whoever waits for an operation. `complete` is called at most once.
template <typename Value>
class Completion {
 public:
  virtual ~Completion() = default;
  virtual void complete(Outcome<Value> outcome) = 0;
};

/// Picks a command's own result out of the protocol's variant.
template <typename Command>
struct ResultReader {
  template <typename Reply>
  Outcome<typename Command::Result> operator()(Outcome<Reply> outcome) const {
    auto* value = std::get_if<typename Command::Result>(&outcome.value);
    return {.error = std::move(outcome.error),
            .value = value != nullptr ? std::move(*value) : typename Command::Result{}};
  }
};

/// Separates what the session runs from what turns its reply into the caller's result.
template <typename Command>
std::pair<Command, ResultReader<Command>> unpack(Command command) {
  return {std::move(command), ResultReader<Command>{}};
}

template <typename Command, typename Value>
auto unpack(Query<Command, Value> query) {
  auto reader = [interpret = std::move(query.interpret)](auto reply) -> Outcome<Value> {
    auto outcome = ResultReader<Command>{}(std::move(reply));
    if (outcome.error) {
      return {.error = std::move(outcome.error)};
    }
    try {
      return {.value = interpret(outcome.value)};
    } catch (const Error& error) {
      return {.error = error};
    }
  };
  return std::pair{std::move(query.command), std::move(reader)};
}

}  // namespace ptlink::detail
