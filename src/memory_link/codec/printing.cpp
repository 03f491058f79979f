// Each event reads "kind: details". The tool's `watch` prints the same words.

#include <limits>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <ptlink/protocol/events.hpp>

#include "base/strings.hpp"

namespace ptlink::detail {
namespace {

std::string words_text(int first, const std::vector<std::uint16_t>& values) {
  const std::string range = values.size() == 1
                                ? fmt::format("word {}", first)
                                : fmt::format("words {}-{}", first, first + std::ssize(values) - 1);
  return fmt::format("{} = 0x{:04X}", range, fmt::join(values, " 0x"));
}

}  // namespace

// The coding is not known here, and BCD reads as its hex digits.
std::string text_of(Printing /*printing*/, const Numeral& numeral) {
  return fmt::format("{} (0x{:08X})", numeral.value(), numeral.raw);
}

std::string text_of(Printing /*printing*/, const TouchEvent& event) {
  std::string text = "touch: " + words_text(event.word, {event.value});
  const char* separator = ": ";
  for (int bit = 0; bit < std::numeric_limits<std::uint16_t>::digits; ++bit) {
    const int mask = 1 << bit;
    if ((event.changed & mask) != 0) {
      text += fmt::format("{}bit {} {}", separator, bit, (event.value & mask) != 0 ? "on" : "off");
      separator = ", ";
    }
  }
  return text;
}

std::string text_of(Printing printing, const NumeralEvent& event) {
  return fmt::format("numeral: entry {} = {}", event.entry, text_of(printing, event.value));
}

std::string text_of(Printing /*printing*/, const StringEvent& event) {
  return fmt::format("string: entry {} = \"{}\"", event.entry, printable(event.text));
}

std::string text_of(Printing /*printing*/, const SystemEvent& event) {
  return "system: " + words_text(event.first, event.values);
}

std::string text_of(Printing /*printing*/, const MemoryEvent& event) {
  return "memory: " + words_text(event.first, event.values);
}

std::string text_of(Printing /*printing*/, const BitEvent& event) {
  return fmt::format("bit: entry {} = {}", event.entry, event.value ? "on" : "off");
}

}  // namespace ptlink::detail
