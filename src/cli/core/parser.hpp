#pragma once

#include <map>
#include <string>
#include <vector>

#include "cli/core/command.hpp"
#include "cli/core/tokens.hpp"

namespace ptlink::cli {

/// The commands that a command line names, from the tool itself down.
using CommandPath = std::vector<const Command*>;

using OptionsByName = std::map<std::string, const Parameter*>;

/// The flags that the parser itself knows. They store nothing.
const std::vector<Parameter>& built_in_options();

/// All the options that the last command of the path takes.
OptionsByName options_on(const CommandPath& path);

/// A command line that may be wrong or unfinished.
struct SortedLine {
  CommandPath path;
  Tokens tokens;  ///< The positionals include the names of the commands.
};

/// The first step of `parse_command_line`. Throws `BadInput` only if an option lacks its value.
SortedLine sort_command_line(const Command& root, const std::vector<std::string>& arguments);

/// A command line, matched with its declaration. No value is stored or checked yet.
struct Invocation {
  struct Value {
    const Parameter* parameter;
    std::string text;
  };

  CommandPath path;
  bool wants_help = false;     ///< If so, only `path` is set.
  bool wants_version = false;  ///< Likewise.
  std::vector<Value> values{};
};

/// `arguments` leaves out the program's name. Options may stand anywhere before a "--". Throws
/// `BadInput`, with the usage on further lines.
Invocation parse_command_line(const Command& root, const std::vector<std::string>& arguments);

}  // namespace ptlink::cli
