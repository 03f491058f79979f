#pragma once

#include <string>
#include <vector>

#include <ptlink/protocol/messages.hpp>
#include <ptlink/session/options.hpp>

namespace ptlink::session {

/// One legal request of a command.
struct Step {
  enum class Role {
    fetch,     ///< Its reply is the command's result.
    change,    ///< It changes the terminal.
    remember,  ///< It reads the words that the next step will XOR.
    verify,    ///< It reads back what the last change wrote.
  };

  wire::Request request{};
  Role role = Role::fetch;
  /// How many items are confirmed once it has succeeded.
  int confirms = 0;
  /// Whether `TerminalError::out_of_range` only means that the table is a small one.
  bool optional = false;
};

/// Checks `command` whole, and splits it. Throws `Error`.
std::vector<Step> plan_steps(const AnyCommand& command, const Options& options);

/// "read words 10-259".
std::string describe(const AnyCommand& command);

}  // namespace ptlink::session
