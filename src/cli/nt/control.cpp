// ping, comment and transmit-mode.

#include <ptlink/panel/panel.hpp>

#include "cli/nt/terminal.hpp"
#include "cli/subcommands.hpp"

namespace ptlink::cli {
namespace {

void run_ping(const Context& context) {
  TerminalConnection terminal = connect_terminal(context);
  const Model model = context.memory_link_options().model;
  if (const SystemAreas areas = context.system_areas(); areas.system_bits) {
    if (!terminal->exec(Panel{areas, model}.read_status_bits()).running) {
      throw Error{Errc::no_answer, "$SB1 is off; check RUN mode and --system-bits"};
    }
  } else if (!ping_shows_mode(*terminal, model)) {
    context.console().note(
        "The terminal has no ping command. It answers reads, which is taken to mean RUN mode.");
  }
  context.report(Json::object({{"running", true}}), "The terminal answers, and is in RUN mode.");
}

void run_comment(const Context& context) {
  const std::string comment = exec_once(context, ReadComment{});
  context.report(Json::object({{"comment", comment}}), comment);
}

void run_transmit_mode(const Context& context, bool confirmed) {
  Options options = context.memory_link_options();
  check(EnterTransmitMode{}, options);
  if (!confirmed) {
    throw BadInput{
        "transmit-mode takes the terminal out of RUN, and no command brings it back; add --yes to "
        "go ahead"};
  }
  connect_terminal(context, std::move(options))->exec(EnterTransmitMode{});
  context.report(Json::object({{"mode", "transmit"}}), "The terminal is in transmit mode.");
}

}  // namespace

void add_control_commands(Command& root) {
  root.add_subcommand("ping", "Check that the terminal answers")
      .describe("A terminal answers only in RUN mode. If it does not, doctor says what to try.")
      .example("ptlink --port /dev/ttyUSB0 --baud 19200 ping")
      .action(run_ping);

  root.add_subcommand("comment", "Print the comment of an NT's screen data")
      .example("ptlink --port /dev/ttyUSB0 comment")
      .action(run_comment);

  Command& transmit =
      root.add_subcommand("transmit-mode", "Leave RUN, ready for a screen download");
  bool& confirmed = transmit.make<bool>();
  transmit
      .describe(
          "The terminal stops serving its operator, and no command brings it back. This works "
          "only on its port A, and even if the system menu is locked. An NS lacks it.")
      .flag("--yes", confirmed, "Go ahead; required")
      .example("ptlink --port /dev/ttyUSB0 transmit-mode --yes")
      .action([&confirmed](Context& context) { run_transmit_mode(context, confirmed); });
}

}  // namespace ptlink::cli
