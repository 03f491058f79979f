#include "memory_link/sim/display.hpp"

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>

#include "memory_link/sim/tables.hpp"

namespace ptlink::sim {

std::uint16_t coded_word(int number, NumeralCoding coding) {
  return static_cast<std::uint16_t>(Numeral::from(number, coding).raw);
}

std::optional<int> number_in(std::uint16_t word, NumeralCoding coding) {
  std::error_code error;
  const int number = Numeral{word}.value(coding, error);
  return error ? std::nullopt : std::optional{number};
}

std::uint16_t with_bit(std::uint16_t word, int bit, bool on) {
  constexpr int highest_bit = 15;
  require_within("bit", bit, 0, highest_bit);
  const unsigned mask = 1U << static_cast<unsigned>(bit);
  return static_cast<std::uint16_t>(on ? word | mask : word & ~mask);
}

int required_area(const std::optional<int>& first, std::string_view name) {
  if (!first) {
    throw Error{Errc::invalid_argument,
                fmt::format("the simulated terminal has no {} area: give its address", name)};
  }
  return *first;
}

}  // namespace ptlink::sim
