#include "cli/generate/completions.hpp"

#include <algorithm>
#include <span>
#include <string_view>

#include "base/strings.hpp"
#include "cli/core/parser.hpp"

namespace ptlink::cli {
namespace {

// Stands in for the unfinished value, so that the parser itself shows whose it is. No real
// argument can hold a NUL.
constexpr std::string_view cursor_mark{"\0", 1};

bool takes_path(const Parameter& parameter) {
  const std::string& placeholder = parameter.binding.placeholder;
  return parameter.binding.is_path || placeholder == "FILE" || placeholder == "PATH" ||
         placeholder == "DIR" || parameter.name == "--port";
}

// The words of a help whose first sentence is "a, b or c"; otherwise none.
std::vector<std::string_view> choices_in_help(std::string_view help) {
  std::vector<std::string_view> words = split(help.substr(0, help.find(". ")), ' ');
  if (words.size() < 3 || words[words.size() - 2] != "or") {
    return {};
  }
  words.erase(words.end() - 2);
  for (std::string_view& word : std::span{words}.first(words.size() - 2)) {
    if (!word.ends_with(',')) {
      return {};
    }
    word.remove_suffix(1);
  }
  return words;
}

std::vector<std::string_view> choices_of(const Parameter& parameter) {
  const std::vector<std::string_view> names = split(parameter.binding.placeholder, '|');
  return names.size() > 1 ? names : choices_in_help(parameter.help);
}

// `lead` is what stands before the value in its word: "--flow=", or nothing.
Completions offer_values(const Parameter& parameter, const std::string& lead) {
  Completions offer{.files = takes_path(parameter)};
  for (const std::string_view name : choices_of(parameter)) {
    offer.words.push_back({lead + std::string{name}});
  }
  return offer;
}

Completions offer_options(const CommandPath& path) {
  Completions offer;
  for (const auto& [name, option] : options_on(path)) {
    offer.words.push_back({name, option->help});
  }
  return offer;
}

Completions offer_subcommands(const Command& group) {
  Completions offer;
  for (const Command& command : group.subcommands()) {
    offer.words.push_back({command.declaration().name, command.declaration().summary});
  }
  return offer;
}

// The option whose value has the cursor, or null.
const Parameter* option_at_cursor(const SortedLine& line) {
  for (const auto& [name, values] : line.tokens.options) {
    if (values.back() == cursor_mark) {
      return options_on(line.path).at(name);
    }
  }
  return nullptr;
}

// The argument that takes the last positional, or null if that is one too many.
const Parameter* argument_at_cursor(const SortedLine& line) {
  const std::vector<Parameter>& arguments = line.path.back()->declaration().arguments;
  const std::size_t command_names = line.path.size() - 1;
  const std::size_t place = line.tokens.positionals.size() - 1 - command_names;
  if (place < arguments.size()) {
    return &arguments[place];
  }
  return !arguments.empty() && arguments.back().repeats() ? &arguments.back() : nullptr;
}

// All that may follow `words`. Of `unfinished`, only its kind counts.
Completions offer_after(const Command& root, std::vector<std::string> words,
                        const std::string& unfinished) {
  const bool options_ended = std::ranges::find(words, "--") != words.end();
  const bool is_option = !options_ended && unfinished.starts_with('-');
  const std::size_t equals = is_option ? unfinished.find('=') : std::string::npos;
  const std::string lead = equals == std::string::npos ? "" : unfinished.substr(0, equals + 1);
  words.push_back(lead + std::string{cursor_mark});
  const SortedLine line = sort_command_line(root, words);

  if (const Parameter* option = option_at_cursor(line)) {
    return offer_values(*option, lead);
  }
  if (is_option) {
    return offer_options(line.path);
  }
  if (!line.path.back()->subcommands().empty()) {
    return offer_subcommands(*line.path.back());
  }
  if (const Parameter* argument = argument_at_cursor(line)) {
    return offer_values(*argument, "");
  }
  return options_ended ? Completions{} : offer_options(line.path);
}

}  // namespace

Completions complete_line(const Command& root, std::vector<std::string> words) {
  const std::string unfinished = std::move(words.back());
  words.pop_back();
  Completions offer = offer_after(root, std::move(words), unfinished);
  std::erase_if(offer.words, [&unfinished](const Completions::Word& offered) {
    return !offered.word.starts_with(unfinished);
  });
  return offer;
}

}  // namespace ptlink::cli
