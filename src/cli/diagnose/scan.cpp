#include "cli/diagnose/scan.hpp"

#include <array>
#include <vector>

#include "cli/nt/terminal.hpp"

namespace ptlink::cli {
namespace {

// The likeliest first. Two stop bits suit a receiver that expects one, so one is never tried.
std::vector<SerialSettings> scan_candidates() {
  constexpr std::array<int, 6> rates{9600, 19200, 38400, 4800, 2400, 1200};
  constexpr std::array<std::pair<int, Parity>, 6> formats{{{8, Parity::none},
                                                           {7, Parity::even},
                                                           {8, Parity::even},
                                                           {8, Parity::odd},
                                                           {7, Parity::odd},
                                                           {7, Parity::none}}};
  std::vector<SerialSettings> candidates;
  for (const auto& [data_bits, parity] : formats) {
    for (const int baud : rates) {
      candidates.push_back(
          {.baud = baud, .data_bits = data_bits, .parity = parity, .stop_bits = 2});
    }
  }
  return candidates;
}

bool answers_with(const Context& context, const SerialSettings& serial) {
  Options options = context.memory_link_options();
  options.serial = serial;
  options.link.retries = 1;  // The first try may meet the remains of earlier garbage.
  try {
    connect_terminal(context, options)
        ->exec(ReadWords{});  // Unlike the ping, every terminal has it.
    return true;
  } catch (const Error& error) {
    if (exit_status_of(error.code()) == ExitStatus::interrupted) {
      throw;
    }
    return error.code() == Errc::wrong_model;  // The line is right, though --model is not.
  }
}

}  // namespace

std::optional<SerialSettings> scan_line_settings(const Context& context) {
  context.console().note(
      "Warning: other line settings reach the terminal as garbage, which can stop it on an error "
      "screen.");
  const std::vector<SerialSettings> candidates = scan_candidates();
  Progress progress{context.console()};
  for (std::size_t index = 0; index < candidates.size(); ++index) {
    progress.show("Trying " + to_string(candidates[index]), index, candidates.size());
    if (answers_with(context, candidates[index])) {
      return candidates[index];
    }
  }
  return std::nullopt;
}

}  // namespace ptlink::cli
