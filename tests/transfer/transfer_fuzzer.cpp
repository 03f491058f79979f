// Fuzzes the frame decoder, the backup reader, the session and the simulated terminal.

#include <ptlink/transfer/backup.hpp>
#include <ptlink/transfer/sim.hpp>

#include "fuzz/fuzz.hpp"
#include "transfer/samples.hpp"
#include "transfer/session/session.hpp"

namespace ptlink::test {
namespace {

namespace frames = transfer::wire;

void fuzz_frame(std::string_view frame) {
  std::error_code error;
  const auto message = frames::decode_message(frame, error);
  require(message.has_value() != static_cast<bool>(error), "a message or an error");
  if (!message) {
    return;
  }
  require(!to_string(*message).empty(), "every message has a description");
  const auto* packet = std::get_if<frames::Packet>(&*message);
  if (packet != nullptr && packet->bytes.size() % 2 == 1) {
    return;
  }
  const std::string again = encode_message(*message);
  require(frames::decode_message(again, error) == message, "a message survives a round trip");
  require(again == frame || frame[1] == '~', "only a refusal has two spellings");
}

void fuzz_file(FuzzInput& input) {
  const transfer::Backup backup{.items = {{.number = 7, .bytes = sample_bytes(33, 1)},
                                          {.kind = transfer::ItemKind::marks, .bytes = {1, 2}}}};
  std::string file = encode_backup(backup);
  while (!input.empty()) {
    const auto place = static_cast<std::size_t>(input.below(256)) % (file.size() + 1);
    const auto cut = static_cast<std::size_t>(input.below(256));
    file.replace(place, cut, input.chunk());
  }
  try {
    const transfer::Backup found = transfer::decode_backup(file);
    require(transfer::decode_backup(encode_backup(found)) == found, "what opens can be saved");
  } catch (const Error& error) {
    require(error.code() == ErrorKind::bad_input, "a bad file is bad input");
  }
}

// Mostly sound frames, which chance alone would hardly spell.
std::string next_bytes(FuzzInput& input) {
  switch (input.below(8)) {
    case 0:
      return std::string{input.chunk()};
    case 1:
      return negated(input.chunk());
    case 2:
      return "\x1Bx";
    case 3:
      return negated(input.flag() ? "y" : "}");
    case 4: {
      const int number = input.below(4);
      return negated(input.flag() ? fmt::format("s{:02X}", number)
                                  : fmt::format("r{:02X}{:04X}", number, input.below(256)));
    }
    case 5: {
      const char letter = input.flag() ? 't' : 'u';
      return negated(fmt::format("{}{}", letter, input.below(6)));
    }
    default: {
      const auto size = static_cast<std::size_t>(input.below(125));
      return negated(
          fmt::format("z{:02X}{}", size, std::string(2 * size, input.flag() ? '0' : 'A')));
    }
  }
}

void fuzz_session(FuzzInput& input) {
  const std::vector<transfer::AnyCommand> commands{
      transfer::ReadBackup{}, transfer::ReadScreen{}, transfer::ReadData{}, transfer::ReadHistory{},
      transfer::WriteItems{.items = {{.number = 1, .bytes = transfer::Bytes(130)}}}};
  transfer::TransferSession session{{.acknowledgement = transfer::Acknowledgement{input.below(2)}}};
  session::TimePoint now;
  session.opened(now);
  session.submit(detail::Ticket{1}, commands.at(static_cast<std::size_t>(input.below(5))), now);
  for (int step = 0; !session.take_finished(); ++step) {
    require(session.deadline().has_value(), "a pending command has a deadline");
    require(step < 100'000, "a command ends");
    if (input.flag()) {
      session.received(next_bytes(input), now);
    } else {
      now = std::max(now, *session.deadline());
      session.tick(now);
    }
  }
  require(session.line().output().ends_with(framed("y87")), "every way out ends with y");
}

void fuzz_terminal(FuzzInput& input) {
  using Options = sim::TransferTerminalOptions;
  sim::TransferTerminal terminal{{.acknowledgement = Options::Acknowledgement{input.below(3)}}};
  terminal.show(1);
  sim::Time now;
  while (!input.empty()) {
    now += std::chrono::milliseconds{input.below(256) * 30};
    terminal.receive(next_bytes(input), now);
    for (const sim::Output& output : terminal.take_output()) {
      std::error_code error;
      require(frames::decode_message(output.bytes, error).has_value(),
              "the terminal sends sound frames");
    }
  }
  check(terminal.items(), transfer::Model::nt20m);
}

}  // namespace

void fuzz(std::string_view bytes) {
  FuzzInput input{bytes};
  switch (input.below(4)) {
    case 0: {
      const std::string_view text = input.rest();
      fuzz_frame(text);
      fuzz_frame(negated(text));
      break;
    }
    case 1:
      fuzz_file(input);
      break;
    case 2:
      fuzz_session(input);
      break;
    default:
      fuzz_terminal(input);
  }
}

}  // namespace ptlink::test
