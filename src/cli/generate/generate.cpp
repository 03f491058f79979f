#include "cli/generate/generate.hpp"

#include <chrono>

#include <fmt/format.h>

#include "base/strings.hpp"
#include "cli/core/context.hpp"
#include "cli/generate/completions.hpp"
#include "cli/generate/man_page.hpp"

namespace ptlink::cli {
namespace {

std::chrono::year_month_day parse_page_date(std::string_view text) {
  constexpr int last_year = 9999;
  constexpr int last_month = 12;
  constexpr int last_day = 31;
  const std::vector<std::string_view> parts = split(text, '-');
  if (parts.size() == 3) {
    const std::chrono::year_month_day date = std::chrono::year{parse_as(parts[0], 1, last_year)} /
                                             parse_as(parts[1], 1, last_month) /
                                             parse_as(parts[2], 1, last_day);
    if (date.ok()) {
      return date;
    }
  }
  throw BadInput{"expected a date such as 2026-03-27, not " + quote(text)};
}

void print_man_page(const Context& context, const std::vector<std::string>& lines) {
  if (context.settings().json) {
    context.console().print(Json::object({{"lines", lines}}));
    return;
  }
  for (const std::string& line : lines) {
    context.console().print_line(line);
  }
}

void print_completions(const Context& context, const Completions& completions) {
  if (context.settings().json) {
    std::vector<Json> words;
    words.reserve(completions.words.size());
    for (const auto& [word, help] : completions.words) {
      words.push_back(Json::object({{"word", word}, {"help", help}}));
    }
    context.console().print(Json::object({{"files", completions.files}, {"words", words}}));
    return;
  }
  context.console().print_line(completions.files ? "files" : "words");
  for (const auto& [word, help] : completions.words) {
    context.console().print_line(help.empty() ? word : fmt::format("{} {}", word, help));
  }
}

void add_man_command(Command& group, const Command& root) {
  Command& command = group.add_subcommand("man", "Print the man page");
  auto& date = command.make<std::chrono::year_month_day>();
  date = std::chrono::floor<std::chrono::days>(std::chrono::system_clock::now());
  command
      .option("--date", parsed("YYYY-MM-DD", date, parse_page_date),
              "The date in its footer. Default: today")
      .example("ptlink generate man | man -l -")
      .action([&root, &date](const Context& context) {
        print_man_page(context, man_page_lines(root, date));
      });
}

void add_completions_command(Command& group, const Command& root) {
  Command& command = group.add_subcommand("completions", "Print how a command line can go on");
  auto& words = command.make<std::vector<std::string>>();
  command
      .describe(
          "Bash and zsh ask this when Tab is pressed. The first line is 'files' if the last word "
          "is a path. Otherwise it is 'words', and each further line is a word that fits, then a "
          "space and its help if it has any.")
      .argument(texts("WORD", words),
                "After --, the line up to the cursor without 'ptlink'. The last word may be empty",
                Occurs::at_least_once)
      .example("ptlink generate completions -- k7 re")
      .example("ptlink generate completions -- --flow ''")
      .action([&root, &words](const Context& context) {
        print_completions(context, complete_line(root, words));
      });
}

}  // namespace

void add_generate_commands(Command& root) {
  Command& group = root.add_subcommand("generate", "Print the man page, or a shell's completions");
  add_man_command(group, root);
  add_completions_command(group, root);
}

}  // namespace ptlink::cli
