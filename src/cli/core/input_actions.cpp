#include "cli/core/input_actions.hpp"

#include <optional>
#include <utility>

#include "base/strings.hpp"
#include "cli/core/failure.hpp"
#include "cli/core/line_reader.hpp"
#include "cli/core/text.hpp"

namespace ptlink::cli {
namespace {

constexpr std::size_t max_input_line = 4096;

std::string_view take_word(std::string_view& rest) {
  const std::string_view word = rest.substr(0, rest.find_first_of(" \t"));
  rest = trim(rest.substr(word.size()));
  return word;
}

std::optional<InputAction::Words> match_words(const InputAction& action, std::string_view rest) {
  std::string_view usage = action.usage;
  take_word(usage);
  InputAction::Words words;
  bool complete = true;
  while (!usage.empty()) {
    const std::string_view wanted = take_word(usage);
    complete = complete && (!rest.empty() || wanted.starts_with('['));
    if (wanted == "[TEXT]") {
      words.push_back(std::exchange(rest, {}));
    } else if (!rest.empty()) {
      words.push_back(take_word(rest));
    }
    while (wanted.find("...") != std::string_view::npos && !rest.empty()) {
      words.push_back(take_word(rest));
    }
  }
  return complete && rest.empty() ? std::optional{words} : std::nullopt;
}

void list_actions(Console& console, const std::vector<InputAction>& actions) {
  Table table{std::vector<Table::Column>(2)};
  for (const InputAction& action : actions) {
    table.add_row({action.usage, action.help});
  }
  for (const std::string& line : table.lines()) {
    console.note(line);
  }
}

}  // namespace

std::string run_action(const std::vector<InputAction>& actions, std::string_view line) {
  if (line.size() > max_input_line) {
    throw BadInput{"the line is too long"};
  }
  std::string_view rest = trim(line);
  const std::string name = to_lower(take_word(rest));
  if (name.empty() || name.starts_with('#')) {
    return {};
  }
  std::vector<std::string> usages;
  for (const InputAction& action : actions) {
    if (split(action.usage, ' ').front() != name) {
      continue;
    }
    if (const std::optional<InputAction::Words> words = match_words(action, rest)) {
      return action.run(*words);
    }
    usages.push_back('\'' + action.usage + '\'');
  }
  throw BadInput{usages.empty() ? "unknown action; 'help' lists them"
                                : "expected " + list_alternatives(usages)};
}

void run_input_actions(const Context& context, std::vector<InputAction> actions) {
  Console& console = context.console();
  LineReader input{context.process(), max_input_line};
  bool quit = false;
  actions.push_back({"help", "List these actions", [&](const InputAction::Words&) {
                       list_actions(console, actions);
                       return "";
                     }});
  actions.push_back({"quit", "Stop the simulator", [&](const InputAction::Words&) {
                       quit = true;
                       input.close();
                       return "";
                     }});

  const Interrupt::Guard stopper{context.interrupt(), [&input] {
                                   input.close();
                                 }};
  while (const std::optional<std::string> line = input.take()) {
    try {
      const std::string answer = run_action(actions, *line);
      for (std::string_view rest = answer; !rest.empty();) {
        console.note(take_line(rest));
      }
    } catch (const std::runtime_error& error) {
      console.note("ptlink: " + quote(trim(*line)) + ": " + error.what());
    }
  }
  // With its input ended or unreadable, as for a job in the background, it goes on with no
  // operator.
  if (!quit) {
    context.interrupt().wait();
  }
}

}  // namespace ptlink::cli
