#include "cli/core/console.hpp"

#include <algorithm>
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

std::string progress_bar(double share, std::chrono::milliseconds elapsed) {
  using namespace std::chrono_literals;
  constexpr std::size_t whole = 100;
  constexpr std::size_t width = 20;
  constexpr std::chrono::seconds longest_in_seconds = 90s;
  // Keeps a share such as 0.29, which is a hair less as a double, from showing as 28%.
  constexpr double hair = 1e-9;

  const auto percent = static_cast<std::size_t>(std::clamp(share, 0.0, 1.0) * whole + hair);
  std::string bar =
      fmt::format("({}%) [{:-<{}}]", percent, std::string(percent * width / whole, '#'), width);
  if (share <= 0 || elapsed < 1s) {
    return bar;
  }
  const auto left = std::chrono::round<std::chrono::seconds>(elapsed * ((1 - share) / share));
  if (left <= longest_in_seconds) {
    return fmt::format("{} {} s left", bar, left.count());
  }
  return fmt::format("{} {} min left", bar, std::chrono::round<std::chrono::minutes>(left).count());
}

void Progress::show(std::string_view job, std::size_t done, std::size_t total) {
  show(job, done, total, total == 0 ? 1 : static_cast<double>(done) / static_cast<double>(total));
}

void Progress::show(std::string_view part, std::size_t done, std::size_t total, double share) {
  const auto elapsed = std::chrono::duration_cast<std::chrono::milliseconds>(
      std::chrono::steady_clock::now() - start_);
  show(fmt::format("{}: {} of {} {}", part, done, total, progress_bar(share, elapsed)));
}

}  // namespace ptlink::cli
