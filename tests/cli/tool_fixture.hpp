#pragma once

// Runs the tool in the test's own process, with its streams captured.

#include <filesystem>
#include <memory>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

#include <ptlink/io/ports.hpp>

#include "support/temp_directory.hpp"

namespace ptlink::test {

using Arguments = std::vector<std::string>;

/// How a run ended.
struct ToolResult {
  int status = 0;
  std::string out{};
  std::string err{};

  bool operator==(const ToolResult&) const = default;
};

std::ostream& operator<<(std::ostream& stream, const ToolResult& result);

/// What a run finds around it.
struct Surroundings {
  std::string port_variable{};  ///< PTLINK_PORT.
  bool terminal = false;        ///< Whether standard error is one.
  std::vector<PortInfo> serial_devices{};
};

/// The tool, running on a thread of its own. A wait that takes a minute throws.
class RunningTool {
 public:
  explicit RunningTool(Arguments arguments, const Surroundings& surroundings = {});
  RunningTool(const RunningTool&) = delete;
  RunningTool& operator=(const RunningTool&) = delete;
  /// Interrupts it if need be.
  ~RunningTool();

  /// Adds to its standard input.
  void type(std::string_view text);
  void end_input();

  /// Returns the next line of its standard output, without the line end.
  std::string next_line();
  /// Returns once its standard error holds `text`.
  void wait_for_error(std::string_view text);

  /// Like Ctrl-C.
  void interrupt();
  /// Ends the input, and waits for the tool to end.
  ToolResult finish();

 private:
  struct State;
  std::shared_ptr<State> state_;
};

/// Runs the tool to its end.
ToolResult run_ptlink(Arguments arguments, std::string_view input = {},
                      const Surroundings& surroundings = {});

/// Splits a command line at its spaces.
Arguments words(std::string_view command_line);

/// Joins two parts of a command line.
Arguments operator+(Arguments first, const Arguments& second);

/// A directory that is removed with all that it holds. Names and paths are UTF-8.
class ScratchDirectory {
 public:
  [[nodiscard]] std::string path(const std::string& name) const;
  /// Returns the file's path.
  std::string write(const std::string& name, std::string_view bytes) const;
  [[nodiscard]] std::string read(const std::string& name) const;
  /// Sorted.
  [[nodiscard]] std::vector<std::string> names() const;

 private:
  [[nodiscard]] std::filesystem::path locate(const std::string& name) const;

  TempDirectory root_;
};

}  // namespace ptlink::test
