#include "cli/core/tokens.hpp"

#include <optional>
#include <string_view>

#include "cli/core/failure.hpp"

namespace ptlink::cli {
namespace {

// Negative numbers, and text such as "---" or "- none -", need no "--" before them.
bool looks_like_option(std::string_view argument) {
  const bool is_long = argument.starts_with("--");
  const std::size_t dashes = is_long ? 2 : 1;
  const std::string_view starts_no_name = is_long ? "-! " : "! 0123456789";
  return argument.starts_with('-') && argument.size() > dashes &&
         starts_no_name.find(argument[dashes]) == std::string_view::npos;
}

}  // namespace

Tokens tokenize(const std::vector<std::string>& arguments,
                const std::map<std::string, OptionKind>& known) {
  Tokens tokens;
  bool options_ended = false;
  std::optional<std::string> awaiting_value;
  for (const std::string& argument : arguments) {
    const std::size_t equals = argument.starts_with("--") ? argument.find('=') : std::string::npos;
    const std::string name = argument.substr(0, equals);
    if (argument == "--" && !options_ended) {
      options_ended = true;
    } else if (awaiting_value) {
      tokens.options[*awaiting_value].push_back(argument);
      awaiting_value.reset();
    } else if (options_ended || !looks_like_option(argument)) {
      tokens.positionals.push_back(argument);
    } else if (!known.contains(name)) {
      tokens.unknown_options.push_back(argument);
    } else if (equals != std::string::npos) {
      tokens.options[name].push_back(argument.substr(equals + 1));
    } else if (known.at(name) == OptionKind::flag) {
      tokens.options[name].emplace_back("true");
    } else {
      awaiting_value = name;
    }
  }
  if (awaiting_value) {
    throw BadInput{*awaiting_value + " needs a value"};
  }
  return tokens;
}

}  // namespace ptlink::cli
