#include "cli/transfer/terminal.hpp"

#include <array>
#include <climits>
#include <random>
#include <utility>

#include <fmt/format.h>

#include "base/strings.hpp"
#include "cli/core/files.hpp"
#include "cli/core/text.hpp"

namespace ptlink::cli {
namespace {

using sim::TransferTerminal;

constexpr int screens_of_port_sim = 5;

transfer::Bytes made_up_bytes(std::size_t size, int seed) {
  std::mt19937 random{static_cast<unsigned>(seed)};
  transfer::Bytes bytes(size);
  for (std::uint8_t& byte : bytes) {
    byte = static_cast<std::uint8_t>(random());
  }
  return bytes;
}

// Screens of awkward sizes, each shown once, and some marks.
void store_samples(TransferTerminal& terminal, int screen_count) {
  constexpr std::array<std::size_t, 8> sizes{124, 57, 301, 248, 1, 125, 80, 123};
  constexpr int large_every = 25;
  constexpr std::size_t large_size = 2001;
  constexpr std::size_t marks_size = 320;
  for (int number = 1; number <= screen_count; ++number) {
    const auto place = static_cast<std::size_t>(number - 1);
    const std::size_t size =
        number % large_every == 0 ? large_size + place : sizes.at(place % sizes.size());
    terminal.store({{.number = number, .bytes = made_up_bytes(size, number)}});
    terminal.show(number, fmt::format("SCREEN {}", number));
  }
  if (screen_count > 0) {
    terminal.store({{.kind = transfer::ItemKind::marks, .bytes = made_up_bytes(marks_size, 0)}});
  }
}

std::vector<InputAction> transfer_actions(TransferTerminal& terminal, Charset charset) {
  const auto show = [&terminal, charset](const InputAction::Words& words) {
    terminal.show(parse_word(words[0]), words.size() > 1 ? encode_text(words[1], charset) : "");
    return "";
  };
  const auto refuse = [&terminal](const InputAction::Words& words) {
    constexpr int first_code = static_cast<int>(transfer::TerminalError::memory_full);
    terminal.refuse_next(
        static_cast<transfer::TerminalError>(parse_as(words[0], first_code, UCHAR_MAX)));
    return "";
  };
  const auto status = [&terminal](const InputAction::Words& /*words*/) {
    return fmt::format("{}, {}, {}", terminal.running() ? "RUN" : "transfer mode",
                       counted(terminal.items().size(), "item"),
                       counted(static_cast<std::size_t>(terminal.timeouts()), "timeout"));
  };
  return {{"screen N [TEXT]", "Note in the history that a screen was shown", show},
          {"refuse CODE", "Refuse the next item, as in 'refuse 0xF0'", refuse},
          {"status", "Tell the mode, and how often the host was too slow", status}};
}

}  // namespace

transfer::Model transfer_model(const Context& context) {
  context.require_transfer_model();
  return context.settings().model == TerminalModel::nt20m ? transfer::Model::nt20m
                                                          : transfer::Model::nt600m;
}

transfer::Backup load_backup(const std::string& path) {
  const std::string file = read_file(path, transfer::max_backup_file_size);
  return explain_as(path, [&file] { return transfer::decode_backup(file); });
}

void add_transfer_link_options(Command& command, TransferLinkArguments& arguments) {
  const Choices<transfer::Acknowledgement> acknowledgements{
      {"item", transfer::Acknowledgement::per_item},
      {"packet", transfer::Acknowledgement::per_packet}};
  command
      .describe(
          "It needs --model nt20m or nt600m. The terminal leaves RUN mode, and does not serve its "
          "operator, until the command ends.")
      .option("--ack", choice(arguments.acknowledgement, acknowledgements),
              "Whether the terminal acknowledges each item or each packet. Reading works either "
              "way. Default: item")
      .option("--patience", milliseconds(arguments.patience),
              "How long the terminal must be silent before that counts as an answer, up to 30000. "
              "Default: 10000");
}

transfer::Options transfer_options(const Context& context, const TransferLinkArguments& arguments) {
  transfer::Options options{.serial = context.settings().serial,
                            .link = context.link_options(),
                            .model = transfer_model(context),
                            .acknowledgement = arguments.acknowledgement};
  options.link.heartbeat = {};  // A configuration file may set one for `watch`.
  // Our own simulator never keeps us waiting.
  const bool simulated = to_lower(context.settings().port) == "sim";
  options.patience =
      arguments.patience.value_or(simulated ? options.link.timeout : options.patience);
  options.assumed = [&context](const std::string& sentence) {
    context.console().note(sentence);
  };
  return options;
}

std::string progress_line(const transfer::Progress& progress) {
  using Activity = transfer::Progress::Activity;
  const char* verb = progress.activity == Activity::writing ? "Writing" : "Reading";
  const std::string place = progress.total > std::max(progress.done, 1)
                                ? fmt::format(" ({} of {})", progress.done + 1, progress.total)
                                : "";
  return fmt::format("{} {}{}, {} KiB so far",
                     progress.activity == Activity::checking ? "Checking" : verb, progress.item,
                     place, progress.bytes / kibibyte);
}

TransferConnection connect_transfer(const Context& context, transfer::Options options,
                                    Interrupt::Turn turn) {
  sim::TransferTerminalOptions simulated{.model = options.model};
  if (options.acknowledgement == transfer::Acknowledgement::per_packet) {
    simulated.acknowledgement = sim::TransferTerminalOptions::Acknowledgement::per_packet;
  }
  const auto make_terminal = [simulated] {
    auto terminal = std::make_unique<TransferTerminal>(simulated);
    store_samples(*terminal, screens_of_port_sim);
    return terminal;
  };
  return {context, std::move(options), make_terminal, turn};
}

void add_transfer_sim_options(Command& command, TransferSimArguments& arguments) {
  using Terminal = sim::TransferTerminalOptions;
  const Choices<Terminal::Acknowledgement> acknowledgements{
      {"item", Terminal::Acknowledgement::per_item},
      {"packet", Terminal::Acknowledgement::per_packet},
      {"end", Terminal::Acknowledgement::at_end}};
  const Choices<Terminal::DataEnd> endings{{"frame", Terminal::DataEnd::end_frame},
                                           {"silence", Terminal::DataEnd::silence},
                                           {"after-ack", Terminal::DataEnd::end_frame_after_ack}};
  const Choices<Terminal::EarlyAck> early_acks{{"ignored", Terminal::EarlyAck::ignored},
                                               {"ends", Terminal::EarlyAck::ends_answer},
                                               {"refused", Terminal::EarlyAck::refused}};
  const Choices<Terminal::Tables> tables{{"sound", Terminal::Tables::sound},
                                         {"refused", Terminal::Tables::refused},
                                         {"changing", Terminal::Tables::changing}};
  const Choices<Terminal::Missing> answers{{"frame", Terminal::Missing::end_frame},
                                           {"refusal", Terminal::Missing::refusal},
                                           {"silence", Terminal::Missing::silence}};
  const auto parse_capacity = [](std::string_view text) {
    return static_cast<std::size_t>(parse_integer(text, 0, transfer::max_total_size));
  };
  Terminal& terminal = arguments.terminal;
  command.heading("The simulated NT20M or NT600M, which starts blank")
      .option("--screens", integer("N", arguments.sample_screens, 0),
              "Start with N made-up screens, marks and a history")
      .option("--ack", choice(terminal.acknowledgement, acknowledgements),
              "Whether } is due after each item, each packet, or only the last of all screens. "
              "Default: item")
      .option("--data-end", choice(terminal.data_end, endings),
              "Whether a y frame follows marks, system memory and tables. Default: frame")
      .option("--missing", choice(terminal.missing, answers),
              "The answer for what it does not hold. Default: frame, a y")
      .flag("--count-pad", terminal.length_counts_pad, "Count the pad in a screen's length")
      .option("--capacity", parsed("BYTES", terminal.capacity, parse_capacity),
              "Refuse to hold more than this")
      .option("--resume-time", milliseconds(terminal.resume_time),
              "Ignore input for this long after y")
      .option("--screen-pause", milliseconds(terminal.screen_pause), "Pause between screens")
      .option("--packet-pause", milliseconds(terminal.packet_pause), "Pause before each packet")
      .option("--early-ack", choice(terminal.early_ack, early_acks),
              "What a } does in such a pause. Default: ignored")
      .option("--tables", choice(terminal.tables, tables),
              "Whether the tables draw F1, or differ on every read. Default: sound")
      .example("ptlink sim --model nt20m --pty /tmp/nt20m --screens 250");
}

void simulate_transfer(Context& context, const SimulateOptions& options,
                       const TransferSimArguments& arguments, const std::string& backup_file) {
  sim::TransferTerminalOptions chosen = arguments.terminal;
  chosen.model = transfer_model(context);
  chosen.baud = options.pace.value_or(0);
  TransferTerminal terminal{chosen};
  explain_as("--screens", [&] { store_samples(terminal, arguments.sample_screens); });
  if (!backup_file.empty()) {
    const transfer::Backup backup = load_backup(backup_file);
    transfer::check(transfer::WriteBackup{.backup = backup}, {.model = chosen.model});
    terminal.store(backup.items);
  }
  simulate(context, options, terminal, transfer_actions(terminal, context.settings().charset));
}

}  // namespace ptlink::cli
