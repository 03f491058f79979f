#include "cli/core/help.hpp"

#include <algorithm>

#include "base/strings.hpp"

namespace ptlink::cli {
namespace {

class HelpPage {
 public:
  void add_line(std::string line) { lines_.push_back(std::move(line)); }

  void add_paragraph(std::string_view paragraph) {
    add_line("");
    for (const std::string_view line : split(paragraph, '\n')) {
      wrap("", line);
    }
  }

  // An entry of the list under `heading`, which is started if it is not the current one.
  void add_entry(const std::string& heading, std::string_view term, std::string_view help) {
    if (heading != heading_) {
      heading_ = heading;
      add_paragraph(heading + ':');
    }
    std::string start = "  " + std::string{term};
    if (help.empty() || start.size() + 2 > help_column) {
      add_line(std::exchange(start, ""));
    }
    if (!help.empty()) {
      start.resize(help_column, ' ');
      wrap(start, help);
    }
  }

  std::vector<std::string> take_lines() { return std::move(lines_); }

 private:
  static constexpr std::size_t page_width = 80;
  static constexpr std::size_t help_column = 27;

  void wrap(std::string start, std::string_view words) {
    const std::size_t room = page_width - start.size();
    while (words.size() > room) {
      const std::size_t end = words.rfind(' ', room);
      if (end == std::string_view::npos) {
        break;
      }
      add_line(start + std::string{words.substr(0, end)});
      words.remove_prefix(end + 1);
      std::ranges::fill(start, ' ');
    }
    add_line(start + std::string{words});
  }

  std::vector<std::string> lines_;
  std::string heading_;
};

void add_options(HelpPage& page, const Command& command) {
  for (const Parameter& option : command.declaration().options) {
    page.add_entry(option.heading, option_usage(option), option.help);
  }
}

}  // namespace

std::string full_name(const CommandPath& path) {
  std::string name;
  for (const Command* command : path) {
    name += (name.empty() ? "" : " ") + command->declaration().name;
  }
  return name;
}

std::string option_usage(const Parameter& option) {
  const std::string& placeholder = option.binding.placeholder;
  return placeholder.empty() ? option.name : option.name + ' ' + placeholder;
}

std::string argument_usage(const CommandPath& path) {
  std::string line;
  if (!path.back()->subcommands().empty()) {
    line += "COMMAND ";
  }
  for (const Parameter& argument : path.back()->declaration().arguments) {
    const std::string name = argument.name + (argument.repeats() ? "..." : "");
    line += argument.required() ? name + ' ' : '[' + name + "] ";
  }
  return line + "[OPTIONS]";
}

std::string usage_line(const CommandPath& path) {
  return "Usage: " + full_name(path) + ' ' + argument_usage(path);
}

std::vector<std::string> help_lines(const CommandPath& path) {
  const Command::Declaration& declaration = path.back()->declaration();
  HelpPage page;
  page.add_line(usage_line(path));
  page.add_paragraph(declaration.summary + '.');
  for (const std::string& paragraph : declaration.paragraphs) {
    page.add_paragraph(paragraph);
  }
  for (const Command& subcommand : path.back()->subcommands()) {
    page.add_entry("Commands", subcommand.declaration().name, subcommand.declaration().summary);
  }
  for (const Parameter& argument : declaration.arguments) {
    page.add_entry("Arguments", argument.name, argument.help);
  }
  const bool is_root = path.size() == 1;
  for (std::size_t level = is_root ? 0 : 1; level < path.size(); ++level) {
    add_options(page, *path[level]);
  }
  for (const std::string& example : declaration.examples) {
    page.add_entry("Examples", example, "");
  }
  page.add_paragraph(
      is_root ? "'ptlink COMMAND --help' explains a command; --version prints the version."
              : "'ptlink --help' lists the options that all commands share.");
  return page.take_lines();
}

}  // namespace ptlink::cli
