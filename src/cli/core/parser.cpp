#include "cli/core/parser.hpp"

#include <algorithm>
#include <map>
#include <span>

#include <fmt/format.h>

#include "base/strings.hpp"
#include "cli/core/help.hpp"
#include "cli/core/text.hpp"

namespace ptlink::cli {
namespace {

Tokens tokenize_for(const CommandPath& path, const std::vector<std::string>& arguments) {
  std::map<std::string, OptionKind> known;
  for (const auto& [name, option] : options_on(path)) {
    known[name] = option->binding.placeholder.empty() ? OptionKind::flag : OptionKind::with_value;
  }
  return tokenize(arguments, known);
}

// The first word that names a subcommand. Values of options not yet known may stand before it.
const Command* find_subcommand(const Command& parent, const std::vector<std::string>& words) {
  for (const std::string& word : words) {
    for (const Command& subcommand : parent.subcommands()) {
      if (subcommand.declaration().name == word) {
        return &subcommand;
      }
    }
  }
  return nullptr;
}

[[noreturn]] void reject_usage(const CommandPath& path, std::string_view problem) {
  throw BadInput{
      fmt::format("{}\n{}\nSee '{} --help'.", problem, usage_line(path), full_name(path))};
}

[[noreturn]] void reject_command(const CommandPath& path, std::span<const std::string> words) {
  std::vector<std::string> names;
  for (const Command& subcommand : path.back()->subcommands()) {
    names.push_back(subcommand.declaration().name);
  }
  const std::string problem = words.empty() ? "no command" : "unknown command " + quote(words[0]);
  reject_usage(path, fmt::format("{}; choose {}", problem, list_alternatives(names)));
}

// Checks that the words start with the names on the path, and returns the rest.
std::span<const std::string> skip_command_names(const CommandPath& path,
                                                std::span<const std::string> words) {
  CommandPath named{path.front()};
  while (!named.back()->subcommands().empty()) {
    if (named.size() == path.size() || words.empty() ||
        words.front() != path[named.size()]->declaration().name) {
      reject_command(named, words);
    }
    named.push_back(path[named.size()]);
    words = words.subspan(1);
  }
  return words;
}

void match_arguments(Invocation& invocation, std::span<const std::string> words) {
  for (const Parameter& argument : invocation.path.back()->declaration().arguments) {
    if (words.empty() && argument.required()) {
      reject_usage(invocation.path, argument.name + " is missing");
    }
    const std::size_t most = argument.repeats() ? words.size() : 1;
    const std::size_t taken = std::min(most, words.size());
    for (const std::string& word : words.first(taken)) {
      invocation.values.push_back({&argument, word});
    }
    words = words.subspan(taken);
  }
  if (!words.empty()) {
    reject_usage(invocation.path, "unexpected argument " + quote(words.front()));
  }
}

}  // namespace

const std::vector<Parameter>& built_in_options() {
  static const std::vector<Parameter> options{
      {.name = "-h", .binding = {}, .help = "The same as --help"},
      {.name = "--help", .binding = {}, .help = "Explain the command"},
      {.name = "--version", .binding = {}, .help = "Print the version"}};
  return options;
}

OptionsByName options_on(const CommandPath& path) {
  OptionsByName options;
  for (const Parameter& option : built_in_options()) {
    options[option.name] = &option;
  }
  for (const Command* command : path) {
    for (const Parameter& option : command->declaration().options) {
      options[option.name] = &option;
    }
  }
  return options;
}

SortedLine sort_command_line(const Command& root, const std::vector<std::string>& arguments) {
  CommandPath path{&root};
  Tokens tokens = tokenize_for(path, arguments);
  while (const Command* subcommand = find_subcommand(*path.back(), tokens.positionals)) {
    path.push_back(subcommand);
    tokens = tokenize_for(path, arguments);
  }
  return {std::move(path), std::move(tokens)};
}

Invocation parse_command_line(const Command& root, const std::vector<std::string>& arguments) {
  const auto [path, tokens] = sort_command_line(root, arguments);
  Invocation invocation{.path = path};
  invocation.wants_help = tokens.options.contains("-h") || tokens.options.contains("--help") ||
                          (!arguments.empty() && arguments.front() == "help");
  invocation.wants_version = tokens.options.contains("--version");
  if (invocation.wants_help || invocation.wants_version) {
    return invocation;
  }

  if (!tokens.unknown_options.empty()) {
    const std::string& unknown = tokens.unknown_options.front();
    const char* hint = unknown.starts_with("--") ? "" : "; put -- before text that starts with -";
    reject_usage(path, "unknown option " + quote(unknown) + hint);
  }
  const OptionsByName options = options_on(path);
  for (const auto& [name, values] : tokens.options) {
    for (const std::string& value : values) {
      invocation.values.push_back({options.at(name), value});
    }
  }
  match_arguments(invocation, skip_command_names(path, tokens.positionals));
  return invocation;
}

}  // namespace ptlink::cli
