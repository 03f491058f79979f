#include <algorithm>
#include <array>
#include <cstdint>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <ptlink/protocol/error.hpp>
#include <ptlink/protocol/serial_settings.hpp>

namespace ptlink {
namespace {

constexpr std::array baud_rates{1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200};
constexpr std::array data_bit_counts{7, 8};
constexpr std::array stop_bit_counts{1, 2};

template <typename Choices>
void check_choice(std::string_view name, int value, const Choices& choices) {
  if (std::ranges::find(choices, value) == choices.end()) {
    throw Error{Errc::invalid_argument,
                fmt::format("{} must be one of {}, not {}", name, fmt::join(choices, ", "), value)};
  }
}

char letter_of(Parity parity) {
  if (parity == Parity::none) {
    return 'N';
  }
  return parity == Parity::even ? 'E' : 'O';
}

std::string_view name_of(FlowControl flow) {
  if (flow == FlowControl::none) {
    return "no";
  }
  return flow == FlowControl::rts_cts ? "RTS/CTS" : "XON/XOFF";
}

}  // namespace

void check(const SerialSettings& settings) {
  check_choice("the baud rate", settings.baud, baud_rates);
  check_choice("the number of data bits", settings.data_bits, data_bit_counts);
  check_choice("the number of stop bits", settings.stop_bits, stop_bit_counts);
}

std::chrono::nanoseconds wire_time(const SerialSettings& settings, std::size_t bytes) noexcept {
  constexpr int start_bits = 1;
  const int parity_bits = settings.parity == Parity::none ? 0 : 1;
  const int bits_per_byte = start_bits + settings.data_bits + parity_bits + settings.stop_bits;
  const std::chrono::nanoseconds at_one_baud =
      std::chrono::seconds{static_cast<std::int64_t>(bytes) * bits_per_byte};
  return at_one_baud / settings.baud;
}

std::string to_string(const SerialSettings& settings) {
  return fmt::format("{} {}{}{}, {} flow control", settings.baud, settings.data_bits,
                     letter_of(settings.parity), settings.stop_bits, name_of(settings.flow));
}

}  // namespace ptlink
