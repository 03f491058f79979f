#include "k7/sim/memory.hpp"

#include <bit>

namespace ptlink::k7 {
namespace {

/// In the order of `Area`.
constexpr std::array<int, area_letters.size()> word_counts{32,  192, 32,  64,  64,
                                                           256, 256, 100, 5000};

std::size_t position_of(Area area) {
  return static_cast<std::size_t>(area);
}

int bits_in(Width width) {
  return std::popcount(max_value(width));
}

bool is_contact(const Address& address) {
  return address.width == Width::bit && has_contacts(address.area);
}

}  // namespace

PlcMemory::PlcMemory() {
  for (std::size_t area = 0; area < areas_.size(); ++area) {
    const int words = word_counts.at(area);
    const int contact_words = has_contacts(static_cast<Area>(area)) ? words / bits_per_word : 0;
    const int size = words + contact_words;
    areas_.at(area).resize(static_cast<std::size_t>(size));
  }
}

bool PlcMemory::holds(const Address& address) {
  const bool lacks_bits = address.area == Area::s || address.area == Area::d;
  if (address.width == Width::bit && lacks_bits) {
    return false;
  }
  const int words = word_counts.at(position_of(address.area));
  const int items = is_contact(address) ? words : words * bits_per_word / bits_in(address.width);
  return address.index >= 0 && address.index < items;
}

std::uint16_t PlcMemory::get(const Address& address) const {
  const Place place = locate(address);
  const unsigned word = areas_.at(position_of(address.area)).at(place.word);
  return static_cast<std::uint16_t>((word >> place.shift) & max_value(address.width));
}

void PlcMemory::set(const Address& address, std::uint16_t value) {
  const Place place = locate(address);
  std::uint16_t& word = areas_.at(position_of(address.area)).at(place.word);
  const unsigned others = word & ~(unsigned{max_value(address.width)} << place.shift);
  word = static_cast<std::uint16_t>(others | (unsigned{value} << place.shift));
}

PlcMemory::Place PlcMemory::locate(const Address& address) {
  const int bit = address.index * bits_in(address.width);
  const int first_word = is_contact(address) ? word_counts.at(position_of(address.area)) : 0;
  const int word = first_word + bit / bits_per_word;
  return {.word = static_cast<std::size_t>(word),
          .shift = static_cast<unsigned>(bit % bits_per_word)};
}

}  // namespace ptlink::k7
