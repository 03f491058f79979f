#include "cli/generate/man_page.hpp"

#include <cstdint>
#include <map>
#include <string_view>
#include <utility>

#include <fmt/format.h>

#include <ptlink/version.hpp>

#include "base/strings.hpp"
#include "base/utf8.hpp"
#include "cli/core/help.hpp"

namespace ptlink::cli {
namespace {

// Roff would obey these, or print lookalikes that a shell does not take.
std::string roff_character(char32_t character) {
  static const std::map<char32_t, std::string> special{
      {'\\', "\\e"},  {'-', "\\-"},   {'\'', "\\(aq"}, {'"', "\\(dq"},
      {'`', "\\(ga"}, {'^', "\\(ha"}, {'~', "\\(ti"}};
  if (const auto found = special.find(character); found != special.end()) {
    return found->second;
  }
  if (character > '~') {
    return fmt::format("\\[u{:04X}]", static_cast<std::uint32_t>(character));
  }
  return {static_cast<char>(character)};
}

std::string roff_text(std::string_view text) {
  const std::string valid = printable(text);
  std::string_view rest = valid;
  std::string escaped;
  while (const std::optional<char32_t> character = take_character(rest)) {
    escaped += roff_character(*character);
  }
  return escaped;
}

// Takes plain text, and keeps it from being read as roff.
class ManPage {
 public:
  void add_request(std::string request) { lines_.push_back(std::move(request)); }

  void add_section(std::string_view title) { add_heading(".SH", title); }
  void add_subsection(std::string_view title) { add_heading(".SS", title); }

  void add_usage(const CommandPath& path) {
    start_paragraph();
    add_request(".B " + roff_text(full_name(path)));
    add_filled(argument_usage(path));
  }

  // As in the help, its own line ends are kept, and indented lines are shown as they are.
  void add_paragraph(std::string_view paragraph) {
    std::vector<std::string> literal;
    for (const std::string_view line : split(paragraph, '\n')) {
      if (line.starts_with(' ')) {
        literal.emplace_back(line);
      } else if (!line.empty()) {
        add_literal(std::exchange(literal, {}));
        start_paragraph();
        add_filled(line);
      }
    }
    add_literal(literal);
  }

  void add_literal(const std::vector<std::string>& lines) {
    if (lines.empty()) {
      return;
    }
    start_paragraph();
    add_request(".EX");
    for (const std::string& line : lines) {
      add_text_line(roff_text(line));
    }
    add_request(".EE");
  }

  void add_entry(std::string_view term, std::string_view help) {
    after_heading_ = false;
    add_request(".TP");
    add_request(".B " + roff_text(term));
    add_filled(help);
  }

  std::vector<std::string> take_lines() { return std::move(lines_); }

 private:
  static constexpr std::size_t source_width = 76;  // mandoc's checker wants short lines.

  void add_heading(std::string_view request, std::string_view title) {
    add_request(fmt::format("{} \"{}\"", request, roff_text(title)));
    after_heading_ = true;
  }

  void start_paragraph() {
    if (!std::exchange(after_heading_, false)) {
      add_request(".PP");
    }
  }

  void add_filled(std::string_view text) {
    std::string line;
    for (const std::string_view word : split(text, ' ')) {
      const std::string escaped = roff_text(word);
      if (!line.empty() && line.size() + escaped.size() >= source_width) {
        add_text_line(std::exchange(line, ""));
      }
      line += (line.empty() || escaped.empty() ? "" : " ") + escaped;
    }
    if (!line.empty()) {
      add_text_line(line);
    }
  }

  // A full stop would start a request.
  void add_text_line(const std::string& escaped) {
    lines_.push_back(escaped.starts_with('.') ? "\\&" + escaped : escaped);
  }

  std::vector<std::string> lines_;
  bool after_heading_ = false;
};

void add_shared_options(ManPage& page, const Command& root) {
  page.add_section("OPTIONS");
  for (const Parameter& option : built_in_options()) {
    page.add_entry(option.name, option.help);
  }
  std::string heading = "Options";
  for (const Parameter& option : root.declaration().options) {
    if (std::exchange(heading, option.heading) != option.heading) {
      page.add_subsection(heading);
    }
    page.add_entry(option_usage(option), option.help);
  }
}

void add_command_text(ManPage& page, const CommandPath& path) {
  const Command::Declaration& declaration = path.back()->declaration();
  page.add_subsection(full_name(path));
  page.add_usage(path);
  page.add_paragraph(declaration.summary + '.');
  for (const std::string& paragraph : declaration.paragraphs) {
    page.add_paragraph(paragraph);
  }
  for (const Parameter& argument : declaration.arguments) {
    page.add_entry(argument.name, argument.help);
  }
  std::string heading = "Options";
  for (const Parameter& option : declaration.options) {
    if (std::exchange(heading, option.heading) != option.heading) {
      page.add_paragraph(heading + ':');
    }
    page.add_entry(option_usage(option), option.help);
  }
  page.add_literal(declaration.examples);
}

void add_commands_below(ManPage& page, const CommandPath& parent) {
  for (const Command& command : parent.back()->subcommands()) {
    CommandPath path = parent;
    path.push_back(&command);
    add_command_text(page, path);
    add_commands_below(page, path);
  }
}

}  // namespace

std::vector<std::string> man_page_lines(const Command& root, std::chrono::year_month_day date) {
  const Command::Declaration& tool = root.declaration();
  ManPage page;
  page.add_request(fmt::format(R"(.TH {} 1 {:04}-{:02}-{:02} "{} {}" "User Commands")",
                               to_upper(tool.name), static_cast<int>(date.year()),
                               static_cast<unsigned>(date.month()),
                               static_cast<unsigned>(date.day()), tool.name, version));
  // Neither hyphenated nor justified, since much of the text is for typing.
  page.add_request(".nh");
  page.add_request(".nr HY 0");  // What groff goes back to after an example.
  page.add_request(".ad l");

  page.add_section("NAME");
  page.add_paragraph(tool.name + " - " + tool.summary);
  page.add_section("SYNOPSIS");
  page.add_usage({&root});
  page.add_section("DESCRIPTION");
  for (const std::string& paragraph : tool.paragraphs) {
    page.add_paragraph(paragraph);
  }
  add_shared_options(page, root);
  page.add_section("COMMANDS");
  add_commands_below(page, {&root});
  page.add_section("EXAMPLES");
  page.add_literal(tool.examples);
  page.add_section("SEE ALSO");
  page.add_paragraph(
      "The guides in share/doc/ptlink, under the prefix that ptlink is installed in.");
  return page.take_lines();
}

}  // namespace ptlink::cli
