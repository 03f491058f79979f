#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "cli/core/console.hpp"
#include "cli/core/interrupt.hpp"
#include "cli/core/process.hpp"
#include "cli/core/settings.hpp"

namespace ptlink::cli {

/// What a running subcommand works with.
class Context {
 public:
  /// `command_name` is as users type it, such as "k7 read".
  Context(std::string command_name, Settings settings, const Process& process, Console& console,
          Interrupt& interrupt);

  [[nodiscard]] const Settings& settings() const { return settings_; }
  [[nodiscard]] const Process& process() const { return process_; }
  [[nodiscard]] Console& console() const { return console_; }
  [[nodiscard]] Interrupt& interrupt() const { return interrupt_; }

  /// Prints a result: `object` under `--json`, and the other for people.
  void report(const Json& object, const Table& table) const;
  void report(const Json& object, std::string_view line) const;

  /// The port's name. Throws `BadInput` if none was given.
  [[nodiscard]] const std::string& port() const;

  /// Whether that is a serial device server.
  [[nodiscard]] bool port_is_remote() const;

  /// What prints the frames under `--trace`; otherwise empty.
  [[nodiscard]] std::function<void(const TraceRecord&)> tracer() const;
  /// The same, but the lines go to `print`.
  [[nodiscard]] std::function<void(const TraceRecord&)> tracer(
      std::function<void(std::string_view)> print) const;

  /// The options for a client of any protocol, with `--trace` going to the console.
  [[nodiscard]] LinkOptions link_options() const;

  /// The options for a memory link client. Throws `BadInput` if the model does not speak it.
  [[nodiscard]] Options memory_link_options() const;

  /// Throws `BadInput` unless the model speaks Online Transfer.
  void require_transfer_model() const;

  /// Where the system areas are, as far as the user has said.
  [[nodiscard]] SystemAreas system_areas() const;

 private:
  std::string command_name_;
  Settings settings_;
  const Process& process_;
  Console& console_;
  Interrupt& interrupt_;
};

}  // namespace ptlink::cli
