#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/core/context.hpp"

namespace ptlink::cli {

/// What a line on standard input can ask for.
struct InputAction {
  /// The words after the name.
  using Words = std::vector<std::string_view>;

  /// The name and its words: "touch WORD BIT". One in brackets may be left out. A last one that
  /// ends in "..." repeats, and "[TEXT]" is the rest of the line. Of actions with one name, the
  /// first whose words fit runs.
  std::string usage;
  std::string help;
  /// Returns lines to show, or nothing. Throws `BadInput` or `Error`, which is only reported.
  std::function<std::string(const Words&)> run;
};

/// Runs the action that `line` asks for, and returns its lines. Throws if none fits, or it fails.
std::string run_action(const std::vector<InputAction>& actions, std::string_view line);

/// Runs the lines of standard input until Ctrl-C or "quit". "help" lists the actions.
void run_input_actions(const Context& context, std::vector<InputAction> actions);

}  // namespace ptlink::cli
