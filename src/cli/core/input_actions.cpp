#include "cli/core/input_actions.hpp"

#include <algorithm>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <optional>
#include <system_error>
#include <thread>
#include <utility>

#include "base/strings.hpp"
#include "cli/core/failure.hpp"

namespace ptlink::cli {
namespace {

// Hands lines from the thread that reads them to the one that runs them. No portable call ends a
// read of standard input, so the reading thread may outlive the tool, and shares ownership.
class LineChannel {
 public:
  // Returns false once the channel is closed.
  bool put(std::string line) {
    std::unique_lock lock{mutex_};
    changed_.wait(lock, [this] { return closed_ || !line_; });
    line_ = std::move(line);
    changed_.notify_all();
    return !closed_;
  }

  // Returns nothing once the channel is closed.
  std::optional<std::string> take() {
    std::unique_lock lock{mutex_};
    changed_.wait(lock, [this] { return closed_ || line_; });
    changed_.notify_all();
    return closed_ ? std::nullopt : std::exchange(line_, std::nullopt);
  }

  void close() {
    const std::scoped_lock lock{mutex_};
    closed_ = true;
    changed_.notify_all();
  }

 private:
  std::mutex mutex_;
  std::condition_variable changed_;
  std::optional<std::string> line_;
  bool closed_ = false;
};

constexpr std::size_t max_input_line = 4096;

// A line that is too long keeps one byte more than the limit.
void read_lines(const std::function<std::string()>& input,
                const std::shared_ptr<LineChannel>& channel) try {
  std::string line;
  for (std::string chunk = input(); !chunk.empty(); chunk = input()) {
    for (const char byte : chunk) {
      if (byte == '\n' && !channel->put(std::exchange(line, {}))) {
        return;
      }
      if (byte != '\n' && line.size() <= max_input_line) {
        line += byte;
      }
    }
  }
  channel->put(line);
} catch (const std::system_error&) {
  // As for a job in the background: it goes on with no operator, and a line cut short is not run.
}

std::string_view take_word(std::string_view& rest) {
  const std::string_view word = rest.substr(0, rest.find_first_of(" \t"));
  rest = trim(rest.substr(word.size()));
  return word;
}

InputAction::Words match_words(const InputAction& action, std::string_view rest) {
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
    while (wanted.ends_with("...") && !rest.empty()) {
      words.push_back(take_word(rest));
    }
  }
  if (!complete || !rest.empty()) {
    throw BadInput{"expected '" + action.usage + "'"};
  }
  return words;
}

std::string run_line(const std::vector<InputAction>& actions, std::string_view line) {
  if (line.size() > max_input_line) {
    throw BadInput{"the line is too long"};
  }
  std::string_view rest = trim(line);
  const std::string name = to_lower(take_word(rest));
  if (name.empty() || name.starts_with('#')) {
    return {};
  }
  for (const InputAction& action : actions) {
    if (split(action.usage, ' ').front() == name) {
      return action.run(match_words(action, rest));
    }
  }
  throw BadInput{"unknown action; 'help' lists them"};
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

void run_input_actions(const Context& context, std::vector<InputAction> actions) {
  Console& console = context.console();
  const auto channel = std::make_shared<LineChannel>();
  actions.push_back({"help", "List these actions", [&](const InputAction::Words&) {
                       list_actions(console, actions);
                       return "";
                     }});
  actions.push_back({"quit", "Stop the simulator", [&](const InputAction::Words&) {
                       channel->close();
                       return "";
                     }});

  const Interrupt::Guard stopper{context.interrupt(), [&channel] {
                                   channel->close();
                                 }};
  std::thread{read_lines, context.process().input, channel}.detach();
  while (const std::optional<std::string> line = channel->take()) {
    try {
      const std::string answer = run_line(actions, *line);
      if (!answer.empty()) {
        console.note(answer);
      }
    } catch (const std::runtime_error& error) {
      console.note("ptlink: " + quote(trim(*line)) + ": " + error.what());
    }
  }
}

}  // namespace ptlink::cli
