#pragma once

// Declares subcommands as plain data, from which both the parser and the help are made.
//
//     Command& command = root.add_subcommand("watch", "Print what the operator does");
//     Arguments& arguments = command.make<Arguments>();
//     command.option("--count", integer("N", arguments.count, 1), "Stop after N notifications")
//         .example("ptlink --port COM3 watch --count 1")
//         .action([&arguments](Context& context) { watch(context, arguments); });

#include <chrono>
#include <functional>
#include <limits>
#include <list>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cli/core/values.hpp"

namespace ptlink::cli {

class Context;

/// How a value is shown in the help, and where it goes. The functions below make the usual ones;
/// their target may be a `std::optional`.
struct Binding {
  std::string placeholder;                      ///< Empty for a flag.
  std::function<void(std::string_view)> store;  ///< Called for each occurrence. Throws `BadInput`.
  bool is_path = false;  ///< In a configuration file, it is relative to that file.
};

/// Stores what `parse` makes of the text.
template <typename Target, typename Parse>
Binding parsed(std::string placeholder, Target& target, Parse parse) {
  return {std::move(placeholder), [&target, parse](std::string_view text) {
            target = parse(text);
          }};
}

/// The text as it is, which must not be empty.
Binding text(std::string placeholder, std::string& target);

/// The same for the path of a file.
Binding file_path(std::string& target);

/// Every occurrence as it is.
Binding texts(std::string placeholder, std::vector<std::string>& target);

/// An `int`.
template <typename Target>
Binding integer(std::string placeholder, Target& target, int min,
                int max = std::numeric_limits<int>::max()) {
  return parsed(std::move(placeholder), target,
                [min, max](std::string_view digits) { return parse_as(digits, min, max); });
}

/// From `min` milliseconds to a day.
template <typename Target>
Binding milliseconds(Target& target, int min = 0) {
  return parsed("MS", target, [min](std::string_view digits) {
    constexpr std::chrono::milliseconds longest = std::chrono::days{1};
    return std::chrono::milliseconds{parse_integer(digits, min, longest.count())};
  });
}

/// One of some names, shown as "a|b|c".
template <typename Target, typename Value>
Binding choice(Target& target, const Choices<Value>& choices) {
  std::string placeholder;
  for (const std::string& name : choices.names()) {
    placeholder += (placeholder.empty() ? "" : "|") + name;
  }
  return parsed(placeholder, target,
                [choices](std::string_view name) { return choices.parse(name); });
}

/// How often a positional argument occurs. Only the last may repeat.
enum class Occurs { once, at_most_once, at_least_once, any_number };

/// A positional argument or an option.
struct Parameter {
  std::string name;  ///< "FIRST" or "--count".
  Binding binding;
  std::string help;
  Occurs occurs = Occurs::at_most_once;
  std::string heading{};  ///< Of an option's part of the help.

  [[nodiscard]] bool required() const {
    return occurs == Occurs::once || occurs == Occurs::at_least_once;
  }
  [[nodiscard]] bool repeats() const {
    return occurs == Occurs::at_least_once || occurs == Occurs::any_number;
  }
};

/// The tool, a group of subcommands, or a subcommand that runs. The options of a command hold for
/// all below it, unless one of those has an option of the same name.
class Command {
 public:
  using Action = std::function<void(Context&)>;

  struct Declaration {
    std::string name;
    std::string summary;
    std::vector<std::string> paragraphs{};
    std::vector<Parameter> arguments{};
    std::vector<Parameter> options{};
    std::vector<std::string> examples{};
    Action action{};
  };

  /// `summary` is one short line without a full stop.
  Command(std::string name, std::string summary);

  /// Returns the new subcommand.
  Command& add_subcommand(std::string name, std::string summary);

  /// A place for parsed values that lasts as long as the command.
  template <typename Values>
  Values& make() {
    auto values = std::make_shared<Values>();
    owned_.push_back(values);
    return *values;
  }

  /// Adds a paragraph to the help. It is wrapped, but its own line ends and indentation are kept.
  Command& describe(std::string paragraph);
  /// Adds a positional argument, which takes the placeholder as its name.
  Command& argument(Binding binding, std::string help, Occurs occurs = Occurs::once);
  Command& option(std::string name, Binding binding, std::string help);
  Command& flag(std::string name, bool& target, std::string help);
  /// Starts a new part of the help, for the options that follow.
  Command& heading(std::string title);
  Command& example(std::string command_line);
  /// Sets what runs once all values are stored. It throws `Failure` or `Error` to fail.
  Command& action(Action action);

  [[nodiscard]] const Declaration& declaration() const { return declaration_; }
  [[nodiscard]] const std::list<Command>& subcommands() const { return subcommands_; }

 private:
  Declaration declaration_;
  std::string heading_ = "Options";
  std::list<Command> subcommands_;
  std::vector<std::shared_ptr<void>> owned_;
};

}  // namespace ptlink::cli
