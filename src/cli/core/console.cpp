#include "cli/core/console.hpp"

#include <utility>

#include <fmt/format.h>

#include "base/strings.hpp"
#include "base/utf8.hpp"
#include "cli/core/failure.hpp"

namespace ptlink::cli {

Console::Console(Process process) : process_{std::move(process)} {}

void Console::print_line(std::string_view line) {
  const std::error_code error = write(process_.output, printable(line) + '\n');
  if (error == std::errc::broken_pipe) {
    throw Failure{ExitStatus::done, ""};
  }
  if (error) {
    throw Failure{ExitStatus::refused, "cannot write to standard output: " + error.message()};
  }
}

void Console::print(const Json& object) {
  print_line(object.text());
}

void Console::print(const Table& table) {
  for (const std::string& line : table.lines()) {
    print_line(line);
  }
}

void Console::check_reader() const {
  if (process_.output_abandoned()) {
    throw Failure{ExitStatus::done, ""};
  }
}

void Console::note(std::string_view line) {
  write(process_.errors, printable(line) + '\n');
}

void Console::show_status(std::string_view line) {
  if (!process_.errors_to_terminal) {
    return;
  }
  const std::scoped_lock lock{mutex_};
  erase_status();
  status_ = printable(line);
  process_.errors(status_);
}

std::error_code Console::write(const Process::Writer& writer, std::string_view text) {
  const std::scoped_lock lock{mutex_};
  erase_status();
  const std::error_code error = writer(text);
  if (!status_.empty()) {
    process_.errors(status_);
  }
  return error;
}

// Spaces, because older Windows consoles know no escape sequences.
void Console::erase_status() {
  if (!status_.empty()) {
    process_.errors('\r' + std::string(character_count(status_), ' ') + '\r');
  }
}

void Progress::show(std::string_view job, std::size_t done, std::size_t total) {
  constexpr std::size_t whole = 100;
  show(fmt::format("{}: {} of {} ({}%)", job, done, total,
                   total == 0 ? whole : done * whole / total));
}

}  // namespace ptlink::cli
