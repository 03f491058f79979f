#include "cli/tool.hpp"

#include <new>
#include <span>

#include <ptlink/protocol/error.hpp>
#include <ptlink/version.hpp>

#include "cli/core/config.hpp"
#include "cli/core/context.hpp"
#include "cli/core/help.hpp"
#include "cli/core/parser.hpp"
#include "cli/generate/generate.hpp"
#include "cli/subcommands.hpp"

namespace ptlink::cli {
namespace {

Command declare_tool(Settings& settings) {
  Command root{"ptlink", "Drive an Omron NT or NS terminal over a serial line, or simulate one"};
  root.describe(
          "Options may stand before or after the command. Numbers are decimal, also with leading "
          "zeros, or hex after 0x.")
      .describe(
          "Exit status: 0 done, 1 the device refused or --verify differed, 2 bad usage or input "
          "(nothing was sent), 3 no port or no answer, 4 outcome unknown.")
      .example("ptlink --port sim --trace read word 10 2")
      .example("ptlink --port /dev/ttyUSB0 --baud 19200 --format 7E2 doctor")
      .example("ptlink --port COM3 write string 3 \"Tank 2\"")
      .example("ptlink --port tcp://gateway:4001 --json watch");
  add_settings(root, settings);
  add_read_command(root);
  add_table_commands(root);
  add_get_command(root);
  add_set_command(root);
  add_serve_command(root);
  add_control_commands(root);
  add_watch_command(root);
  add_panel_commands(root);
  add_dump_commands(root);
  add_backup_command(root);
  add_restore_command(root);
  add_history_command(root);
  add_ports_command(root);
  add_doctor_command(root);
  add_decode_command(root);
  add_sim_command(root);
  add_k7_commands(root);
  return root;
}

void store(const Invocation::Value& value) {
  // The name of a choice, "a|b", would only repeat the message.
  const std::string& name = value.parameter->name;
  explain_as(name.find('|') == std::string::npos ? name : "bad argument",
             [&value] { value.parameter->binding.store(value.text); });
}

// The command line overrides the configuration file, which overrides the environment.
void store_values(const Invocation& invocation, Settings& settings, const Process& process) {
  settings.port = process.port_variable;
  for (const Invocation::Value& value : invocation.values) {
    if (value.parameter->name == "--config") {
      store(value);
      apply_config_file(settings.config_file, invocation.path.front()->declaration().options);
    }
  }
  for (const Invocation::Value& value : invocation.values) {
    store(value);
  }
}

void dispatch(const std::vector<std::string>& arguments, const Process& process, Console& console,
              Interrupt& interrupt) {
  Settings settings;
  Command root = declare_tool(settings);
  add_generate_commands(root);
  const Invocation invocation = parse_command_line(root, arguments);
  if (invocation.wants_help) {
    for (const std::string& line : help_lines(invocation.path)) {
      console.print_line(line);
    }
    return;
  }
  if (invocation.wants_version) {
    console.print_line("ptlink " + std::string{version});
    return;
  }
  store_values(invocation, settings, process);
  const std::string name = full_name({invocation.path.begin() + 1, invocation.path.end()});
  Context context{name, settings, process, console, interrupt};
  invocation.path.back()->declaration().action(context);
}

void report_failure(Console& console, const std::string& message) {
  for (const std::string& line : failure_lines(message)) {
    console.note(line);
  }
}

}  // namespace

ExitStatus run_tool(const std::vector<std::string>& arguments, const Process& process,
                    Interrupt& interrupt) {
  Console console{process};
  try {
    dispatch(arguments, process, console, interrupt);
    return ExitStatus::done;
  } catch (const Failure& failure) {
    report_failure(console, failure.what());
    return failure.status();
  } catch (const Error& error) {
    const Failure failure = to_failure(error);
    report_failure(console, failure.what());
    return failure.status();
  } catch (const std::bad_alloc&) {
    report_failure(console, "out of memory");
    return ExitStatus::refused;
  } catch (const std::exception& error) {
    report_failure(console, error.what());
    return ExitStatus::refused;
  }
}

}  // namespace ptlink::cli
