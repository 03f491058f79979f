#pragma once

#include <map>
#include <string>
#include <vector>

namespace ptlink::cli {

/// A command line, sorted into options and the rest.
struct Tokens {
  std::map<std::string, std::vector<std::string>> options;  ///< A flag's value is "true".
  std::vector<std::string> positionals;
  std::vector<std::string> unknown_options;
};

enum class OptionKind { flag, with_value };

/// Sorts `arguments`, given the known options by name. "-5" is no option, and nothing is after
/// "--". Throws `BadInput` if an option lacks its value.
Tokens tokenize(const std::vector<std::string>& arguments,
                const std::map<std::string, OptionKind>& known);

}  // namespace ptlink::cli
