#include "cli/core/tokens.hpp"

#include <algorithm>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "cli/core/failure.hpp"

namespace ptlink::cli {
namespace {

// CLI11 gives a meaning to values such as "[a,b]", "{}" and "". Users' text must stay as it is, so
// all but the options go through it behind this prefix.
constexpr char shield = '\x01';

std::vector<std::string> shielded(const std::vector<std::string>& arguments) {
  std::vector<std::string> result;
  bool options_ended = false;
  for (const std::string& argument : arguments) {
    if (!options_ended && argument == "--") {
      options_ended = true;
    } else if (options_ended || !argument.starts_with('-')) {
      result.push_back(shield + argument);
    } else if (argument.starts_with("--") && argument.find('=') == argument.size() - 1) {
      result.push_back(argument + shield);
    } else {
      result.push_back(argument);
    }
  }
  return result;
}

std::vector<std::string> unshielded(std::vector<std::string> values) {
  for (std::string& value : values) {
    if (value.starts_with(shield)) {
      value.erase(0, 1);
    }
  }
  return values;
}

}  // namespace

Tokens tokenize(const std::vector<std::string>& arguments,
                const std::map<std::string, OptionKind>& known) {
  CLI::App app;
  app.set_help_flag();
  app.allow_extras();
  app.allow_windows_style_options(false);
  std::vector<std::string> positionals;
  app.add_option("positionals", positionals);
  for (const auto& [name, kind] : known) {
    CLI::Option* option = kind == OptionKind::flag ? app.add_flag(name) : app.add_option(name);
    option->take_all();
  }

  std::vector<std::string> reversed = shielded(arguments);
  std::ranges::reverse(reversed);
  try {
    app.parse(reversed);
  } catch (const CLI::ArgumentMismatch&) {
    throw BadInput{arguments.back() + " needs a value"};
  } catch (const CLI::ParseError& error) {
    throw BadInput{error.what()};
  }

  Tokens tokens{{}, unshielded(positionals), app.remaining()};
  for (const auto& [name, kind] : known) {
    if (app.count(name) > 0) {
      tokens.options[name] = unshielded(app.get_option(name)->results());
    }
  }
  return tokens;
}

}  // namespace ptlink::cli
