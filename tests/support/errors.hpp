#pragma once

#include <system_error>

#include <ptlink/protocol/error.hpp>

namespace ptlink::test {

/// The `Error` that `action` throws; one with no code if it throws none.
template <typename Action>
Error error_from(Action action) {
  try {
    action();
  } catch (const Error& error) {
    return error;
  }
  return Error{std::error_code{}, "nothing was thrown"};
}

}  // namespace ptlink::test
