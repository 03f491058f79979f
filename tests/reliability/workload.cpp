#include "reliability/workload.hpp"

#include <array>

namespace ptlink::test {
namespace {

// Above the clock's entries, and below the first read-only string.
constexpr int busy_address = 300;
constexpr int operator_address = 900;

int random_address(sim::Dice& dice) {
  return busy_address + dice.below(3);
}

/// Mostly small, and sometimes enough for a split reply or several requests.
int random_count(sim::Dice& dice, int per_frame) {
  const std::array counts{1, 1, 1, 1, 2, 2, 2, 3, 7, per_frame, per_frame + 1, 2 * per_frame + 7};
  return counts.at(dice.below(counts.size()));
}

/// Of any width, since short values travel without their zeros.
std::uint32_t random_number(sim::Dice& dice) {
  const auto number = static_cast<std::uint32_t>(dice.below(std::uint64_t{1} << 32U));
  return number >> (4 * dice.below(8U));
}

std::uint16_t random_word(sim::Dice& dice) {
  return static_cast<std::uint16_t>(random_number(dice));
}

/// Rich in hex digits, which can pass for a checksum, and now and then with a NUL.
std::string random_text(sim::Dice& dice, bool with_nuls = true) {
  constexpr std::string_view letters = "0123456789ABCDEF ,xyz";
  std::string text(1 + dice.below(std::size_t{12}), ' ');
  for (char& letter : text) {
    letter = letters[dice.below(letters.size())];
  }
  if (dice.below(20) == 0 && with_nuls) {
    text.front() = '\0';
  }
  return text;
}

template <typename Make>
auto random_list(sim::Dice& dice, int per_frame, Make make) {
  std::vector<decltype(make(dice))> values;
  for (int left = random_count(dice, per_frame); left > 0; --left) {
    values.push_back(make(dice));
  }
  return values;
}

/// Each kind has places or values of its own, so that a batch of kinds never repeats an item.
AnyWrite random_write(sim::Dice& dice, int kind, bool verify) {
  const int first = random_address(dice);
  switch (kind) {
    case 0:
      return WriteNumerals{
          first, random_list(dice, 20, [](sim::Dice& any) { return Numeral{random_number(any)}; }),
          verify};
    case 1:
      return WriteBits{
          first, random_list(dice, 100, [](sim::Dice& any) { return any.below(2) == 1; }), verify};
    case 2:
      return WriteRawString{first, random_text(dice), dice.below(2) == 0 ? 40 : 12, verify};
    case 3:
      return FillWords{first - 100, first - 100 + dice.below(9), random_word(dice), verify};
    case 4:
      return Clear{static_cast<Area>(1 + dice.below(3)), first - 100, first - 98, false, verify};
    case 5:
      return WriteWords{first, random_list(dice, 50, random_word), WordOp::bit_xor, verify};
    default:
      return WriteWords{first, random_list(dice, 50, random_word),
                        static_cast<WordOp>(dice.below(3)), verify};
  }
}

AnyCommand random_read(sim::Dice& dice) {
  const int first = random_address(dice);
  switch (dice.below(10)) {
    case 0:
      return ReadNumerals{first, random_count(dice, 50)};
    case 1:
      return ReadRawStrings{first, random_count(dice, 8)};
    case 2:
      return ReadBits{first, random_count(dice, 100)};
    case 3:
      return dice.below(2) == 0 ? AnyCommand{Ping{}} : ReadComment{};
    default:
      return ReadWords{first, random_count(dice, 50)};
  }
}

}  // namespace

AnyCommand random_command(sim::Dice& dice) {
  if (dice.below(2) == 0) {
    return random_read(dice);
  }
  const int kind = dice.below(8);
  if (dice.below(20) == 0) {
    return WriteBatch{{random_write(dice, kind, false), random_write(dice, (kind + 3) % 8, false)}};
  }
  return std::visit([](const auto& write) { return AnyCommand{write}; },
                    random_write(dice, kind, dice.below(5) == 0));
}

AnyCommand random_bad_command(sim::Dice& dice) {
  switch (dice.below(6)) {
    case 0:
      return ReadWords{.first = 9800, .count = 201};
    case 1:
      return WriteWords{.first = 9900, .values = std::vector<std::uint16_t>(101, 1)};
    case 2:
      return WriteRawString{.bytes = std::string(41, 'x')};
    case 3:
      return WriteString{.text = "\xE2\x82\xAC"};
    case 4:
      return FillWords{.first = 5, .last = 4};
    default:
      return WriteBatch{{WriteWords{.values = {1}}, WriteString{.entry = 500, .text = "x"}}};
  }
}

void random_input(sim::Dice& dice, sim::Terminal& terminal, bool with_nuls) {
  switch (dice.below(8)) {
    case 0:
      terminal.enter_numeral(operator_address, {random_number(dice)});
      break;
    case 1:
      terminal.enter_numeral(operator_address, terminal.numeral(operator_address));
      break;
    case 2:
      terminal.enter_string(0, random_text(dice, with_nuls));
      break;
    case 3:
      terminal.change_screen(1 + dice.below(max_screen));
      break;
    case 4:
    case 5:
      terminal.touch(operator_address, dice.below(4));
      break;
    default:
      terminal.release(operator_address, dice.below(4));
  }
}

void disturb(sim::Dice& dice, sim::Terminal& terminal, const Items& items) {
  for (const Item& item : items) {
    if (item.address < busy_address || item.address >= operator_address) {
      continue;
    }
    if (item.space == Space::word) {
      terminal.set_word(item.address, random_word(dice));
    } else if (item.space == Space::numeral) {
      terminal.set_numeral(item.address, {random_number(dice)});
    } else if (item.space == Space::string) {
      terminal.set_raw_string(item.address, random_text(dice));
    } else if (item.space == Space::bit) {
      terminal.set_bit(item.address, dice.below(2) == 1);
    }
  }
}

}  // namespace ptlink::test
