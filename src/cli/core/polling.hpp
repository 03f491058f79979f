#pragma once

// Reading once, or again and again under --interval.

#include <chrono>
#include <functional>
#include <optional>
#include <string>

#include "cli/core/command.hpp"
#include "cli/core/context.hpp"

namespace ptlink::cli {

struct Polling {
  std::optional<std::chrono::milliseconds> interval{};  ///< Without one, there is one reading.
  std::optional<int> count{};
};

/// Declares `--interval` and `--count`. An interval that is set already is the default.
void add_polling_options(Command& command, Polling& polling);

/// Throws `BadInput` if the options contradict each other. Call it before the port is opened.
void check_polling(const Polling& polling);

struct PollSteps {
  /// Takes a reading and keeps it, or throws `Error`.
  std::function<void()> read;
  /// Prints that reading. Returns what it lacks, such as an entry that is not BCD, or else "".
  std::function<std::string()> print;
  std::string device = "terminal";
};

/// Reads and prints until Ctrl-C or the count. Once a reading has succeeded, one that fails is
/// reported as a `link` event, and the polling goes on. Throws `Failure` at the end if any reading
/// lacked something.
void poll_readings(const Context& context, const Polling& polling, const PollSteps& steps);

}  // namespace ptlink::cli
