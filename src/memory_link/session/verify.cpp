#include "memory_link/session/verify.hpp"

#include <fmt/format.h>

#include <ptlink/protocol/text.hpp>

namespace ptlink::session {
namespace {

// Bits that an operation leaves alone are taken from `actual`: the operator may be changing them.
std::uint32_t expected_after(const wire::Write& write, std::size_t index, std::uint32_t actual,
                             std::span<const std::uint32_t> before) {
  const std::uint32_t operand = write.values[index];
  switch (write.op) {
    case WordOp::bit_and:
      return actual & operand;
    case WordOp::bit_or:
      return actual | operand;
    case WordOp::bit_xor:
      return (actual & ~operand) | (~before[index] & operand);
    case WordOp::overwrite:
      break;
  }
  return operand;
}

// The clock's setting entries cannot be read back, and a clear skips its readings. A write to the
// readings does count: it did not take.
bool is_exempt(const wire::Request& change, Area area, int address) {
  const int first =
      std::holds_alternative<wire::Clear>(change) ? first_clock_entry : last_clock_reading + 1;
  return area == Area::numeral && address >= first && address <= last_clock_entry;
}

}  // namespace

std::optional<std::string> find_difference(const wire::Request& change, const wire::Data& data,
                                           std::span<const std::uint32_t> before) {
  int address = data.first;
  for (const std::uint32_t actual : data.values) {
    std::uint32_t expected = 0;
    if (const auto* write = std::get_if<wire::Write>(&change)) {
      const auto index = static_cast<std::size_t>(address - write->first);
      expected = expected_after(*write, index, actual, before);
    } else if (const auto* fill = std::get_if<wire::Fill>(&change)) {
      expected = fill->value;
    }
    if (actual != expected && !is_exempt(change, data.area, address)) {
      return fmt::format("{} {} holds 0x{:X}, not 0x{:X}", to_string(data.area), address, actual,
                         expected);
    }
    ++address;
  }
  return std::nullopt;
}

std::optional<std::string> find_difference(const wire::Request& change, const wire::Text& text) {
  const auto* write = std::get_if<wire::WriteText>(&change);
  const std::string_view expected = write != nullptr ? trim_padding(write->bytes) : "";
  const std::string_view actual = trim_padding(text.bytes);
  if (actual == expected) {
    return std::nullopt;
  }
  return fmt::format(R"(string {} holds "{}", not "{}")", text.entry, escape_bytes(actual),
                     escape_bytes(expected));
}

}  // namespace ptlink::session
