#pragma once

#include <chrono>
#include <cstddef>
#include <mutex>
#include <string>
#include <string_view>

#include "cli/core/json.hpp"
#include "cli/core/process.hpp"
#include "cli/core/table.hpp"

namespace ptlink::cli {

/// Standard output and error, a line at a time, with control characters escaped. Thread-safe.
class Console {
 public:
  explicit Console(Process process);

  /// Writes to standard output. Throws `Failure` if that fails; without a message or a bad status
  /// if the reader of a pipe has merely had enough.
  void print_line(std::string_view line);
  void print(const Json& object);
  void print(const Table& table);

  /// Ends the tool like `print_line` if the reader has gone. For commands that may print nothing
  /// for hours, and would hold the port meanwhile.
  void check_reader() const;

  /// Writes a line to standard error.
  void note(std::string_view line);

  /// Keeps a line at the foot of standard error, if that is a terminal. Empty removes it.
  void show_status(std::string_view line);

 private:
  std::error_code write(const Process::Writer& writer, std::string_view text);
  void erase_status();

  std::mutex mutex_;
  Process process_;
  std::string status_;
};

/// "(25%) [#####---------------] 30 s left", for a job that has done `share` of its work, from 0 to
/// 1. The time is left out until there is enough to judge by.
std::string progress_bar(double share, std::chrono::milliseconds elapsed);

/// Shows how far a long job is, for as long as it lives, if standard error is a terminal.
class Progress {
 public:
  explicit Progress(Console& console) : console_{console} {}
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { console_.show_status(""); }

  /// "Reading words: 250 of 1000", and the bar.
  void show(std::string_view job, std::size_t done, std::size_t total);
  /// The same for one part of a job, of which `share` is done.
  void show(std::string_view part, std::size_t done, std::size_t total, double share);
  /// For a job of unknown size.
  void show(std::string_view line) { console_.show_status(line); }

 private:
  Console& console_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace ptlink::cli
