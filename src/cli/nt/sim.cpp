#include "cli/core/simulate.hpp"
#include "cli/nt/operator_actions.hpp"
#include "cli/nt/preset.hpp"
#include "cli/nt/terminal.hpp"
#include "cli/subcommands.hpp"
#include "cli/tags/tag_options.hpp"
#include "cli/transfer/terminal.hpp"
#include "cli/web/web_panel.hpp"

namespace ptlink::cli {
namespace {

struct MemoryLinkSimArguments {
  std::optional<bool> response{};
  std::optional<int> numeral_count{};
  std::optional<int> string_count{};
  std::optional<int> bit_count{};
  std::string comment = sim::TerminalOptions{}.comment;
  bool port_b = false;
  sim::Quirks quirks{};
  std::optional<ListenAddress> web{};
  std::chrono::milliseconds jitter{0};
  std::chrono::milliseconds redraw_time{0};
  bool redraw_drops_requests = false;
  std::chrono::milliseconds restart_time{0};

  bool operator==(const MemoryLinkSimArguments&) const = default;
};

struct SimArguments {
  SimulateOptions serve{};
  std::string preset_file{};
  std::chrono::milliseconds answer_time{0};
  MemoryLinkSimArguments memory_link{};
  TransferSimArguments transfer{};
};

sim::TerminalOptions memory_link_options(const Context& context, const SimArguments& all) {
  const MemoryLinkSimArguments& arguments = all.memory_link;
  if (is_ns(context) &&
      (arguments.numeral_count || arguments.string_count || arguments.bit_count)) {
    throw BadInput{"an NS has no tables whose size could be set"};
  }
  sim::TerminalOptions options = simulated_terminal_options(context);
  options.response = arguments.response.value_or(options.response);
  options.numeral_count = arguments.numeral_count;
  options.string_count = arguments.string_count;
  options.bit_count = arguments.bit_count;
  options.comment = arguments.comment;
  options.port_b = arguments.port_b;
  options.quirks = arguments.quirks;
  options.answer_time = all.answer_time;
  options.jitter = arguments.jitter;
  options.seed = all.serve.faults.seed;
  options.redraw_time = arguments.redraw_time;
  options.redraw_drops_requests = arguments.redraw_drops_requests;
  options.restart_time = arguments.restart_time;
  return options;
}

void simulate_memory_link(Context& context, const SimArguments& arguments) {
  sim::Terminal terminal{memory_link_options(context, arguments)};
  if (!arguments.preset_file.empty()) {
    preset_from_dump(context, terminal, arguments.preset_file);
  }
  const hmi::TagTable tags = load_any_tags(context);
  if (const std::optional<ListenAddress>& web = arguments.memory_link.web) {
    simulate_with_page(context, arguments.serve, *web, terminal, tags);
  } else {
    simulate(context, arguments.serve, terminal, operator_actions(context, terminal, tags));
  }
}

void run_sim(Context& context, const SimArguments& arguments) {
  if (memory_link_model(context.settings().model)) {
    if (arguments.transfer != TransferSimArguments{}) {
      throw BadInput{"the options of a simulated NT20M or NT600M need --model nt20m or nt600m"};
    }
    simulate_memory_link(context, arguments);
  } else {
    if (arguments.memory_link != MemoryLinkSimArguments{}) {
      throw BadInput{"an NT20M or NT600M does not take the options of a memory link terminal"};
    }
    TransferSimArguments transfer = arguments.transfer;
    transfer.terminal.answer_time = arguments.answer_time;
    simulate_transfer(context, arguments.serve, transfer, arguments.preset_file);
  }
}

void add_memory_link_options(Command& command, MemoryLinkSimArguments& arguments) {
  const Choices<bool> positions{{"on", true}, {"off", false}};
  command.heading("The simulated memory link terminal")
      .option("--web", listen_address(arguments.web),
              "Show the panel of --tags in a browser; port 0 picks one. Without an IP address, "
              "only this computer can connect. There is no authentication")
      .option("--response", choice(arguments.response, positions),
              "Whether writes are acknowledged. Default: on")
      .option("--numeral-count", integer("N", arguments.numeral_count, 1),
              "The size of the numeral table. Default: the model's largest")
      .option("--string-count", integer("N", arguments.string_count, 1),
              "The size of the string table")
      .option("--bit-count", integer("N", arguments.bit_count, 1), "The size of the bit table")
      .option("--comment", text("TEXT", arguments.comment), "The comment of the screen data")
      .flag("--port-b", arguments.port_b, "Act as port B, which refuses transmit-mode")
      .option("--jitter", milliseconds(arguments.jitter),
              "Take up to this much longer over each answer; see --seed. Default: 0")
      .option("--redraw", milliseconds(arguments.redraw_time),
              "Send nothing for this long after each change of screen. Default: 0")
      .flag("--redraw-drops", arguments.redraw_drops_requests,
            "Drop the requests that arrive during a redraw, rather than buffer them")
      .option("--restart-time", milliseconds(arguments.restart_time),
              "Be deaf and mute for this long after a power cycle. Default: 0");

  sim::Quirks& quirks = arguments.quirks;
  command.heading("Other ways for it to behave, which the manuals allow")
      .flag("--fewer-commands", quirks.fewer_commands,
            "Answer PT, FR, RR and the bit table's commands with ER 01")
      .flag("--answers-in-menu", quirks.answers_in_menu,
            "In the system menu, answer everything but PT")
      .flag("--trims-strings", quirks.trims_strings, "Read strings without their trailing spaces")
      .flag("--zeroed-control-word", quirks.zeroed_control_word,
            "Start with a control word of zero, although the screen is shown")
      .option("--write-time", milliseconds(quirks.write_time),
              "Ignore input for this long after each write. Default: 0");
}

}  // namespace

void add_sim_command(Command& root) {
  Command& command = root.add_subcommand("sim", "Simulate a terminal, on a pty or on TCP");
  auto& arguments = command.make<SimArguments>();
  command
      .describe(
          "It prints its port once that is ready, and serves until Ctrl-C or 'quit'. It takes "
          "--model, --format, --charset, --strings, --numerals and the system areas from the "
          "shared options.")
      .describe(
          "Lines on standard input play the operator, and 'help' lists them all:\n"
          "  touch 102 0\n  release 102 0\n  numeral 142 240\n  string 210 OMRON\n"
          "  screen 21\n  menu\n  run\nand on an NS:\n  touch-bit 16384\n  release-bit 16384")
      .describe(
          "With --tags, they can name a tag:\n"
          "  press jog\n  release jog\n  tap start\n  enter target 800\n  show")
      .example("ptlink sim --pty /tmp/nt31 --pace 9600 --control-area 100")
      .example("ptlink sim --pty /tmp/nt31 --tags tank.csv --load press.csv")
      .example("ptlink sim --pty /tmp/nt31 --tags tank.csv --web 8080")
      .example("ptlink sim --pty /tmp/ns --model ns --notice-bits 0 --notice-words 0")
      .example("ptlink sim --pty /tmp/nt31 --control-area 100 --answer-time 50 --redraw 1500")
      .example("ptlink sim --listen 4001 --response off --corrupt-byte 1% --seed 7");
  command.option(
      "--load", file_path(arguments.preset_file),
      "Start with the values of a dump, or for an NT20M or NT600M the items of a backup");
  command.option("--answer-time", milliseconds(arguments.answer_time),
                 "Take this long over each request. Default: 0");
  add_simulate_options(command, arguments.serve);
  add_memory_link_options(command, arguments.memory_link);
  add_transfer_sim_options(command, arguments.transfer);
  command.action([&arguments](Context& context) { run_sim(context, arguments); });
}

}  // namespace ptlink::cli
