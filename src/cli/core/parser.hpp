#pragma once

#include <string>
#include <vector>

#include "cli/core/command.hpp"

namespace ptlink::cli {

/// The commands that a command line names, from the tool itself down.
using CommandPath = std::vector<const Command*>;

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
