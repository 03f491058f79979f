#pragma once

#include <system_error>
#include <type_traits>

#include <ptlink/protocol/error.hpp>

namespace ptlink {

/// The `error_code` form of a function that throws `Error`. A failure gives an empty result.
template <typename Function>
std::invoke_result_t<Function> caught(std::error_code& error, Function function) {
  try {
    error.clear();
    return function();
  } catch (const Error& failure) {
    error = failure.code();
    return std::invoke_result_t<Function>();
  }
}

}  // namespace ptlink
