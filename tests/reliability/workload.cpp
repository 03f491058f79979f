#include "reliability/workload.hpp"

#include <array>

#include "memory_link/codec/model_traits.hpp"

namespace ptlink::test {
namespace {

// Above the clock's entries, and below the first read-only string.
constexpr int busy_entry = 300;
constexpr int operator_address = 900;
// Above the notice start.
constexpr int ns_operator_address = 0x4ABC;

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

}  // namespace

SystemAreas Workload::areas() const {
  return is_ns() ? SystemAreas{.system_bits = 20000, .system_words = 20000}
                 : SystemAreas{.control = 5000, .notify = 5010};
}

int Workload::busy_address(Area area) const {
  return busy_entry + (area == Area::word || is_ns() ? traits_of(model_).wire.first_fence : 0);
}

int Workload::address(Area area) {
  return busy_address(area) + dice_.below(3);
}

// Each kind has places or values of its own, so that a batch of kinds never repeats an item.
AnyWrite Workload::write(int kind, bool verify) {
  const int first = address(kind == 3 || kind > 4 ? Area::word : Area::bit);
  if (is_ns() && (kind == 0 || kind == 2)) {
    return FillBits{first, first + random_count(dice_, 100) - 1, dice_.below(2) == 1, verify};
  }
  switch (kind) {
    case 0:
      return WriteNumerals{
          first, random_list(dice_, 20, [](sim::Dice& any) { return Numeral{random_number(any)}; }),
          verify};
    case 1:
      return WriteBits{
          first, random_list(dice_, 100, [](sim::Dice& any) { return any.below(2) == 1; }), verify};
    case 2:
      return WriteRawString{first, random_text(dice_), dice_.below(2) == 0 ? 40 : 12, verify};
    case 3:
      return FillWords{first - 100, first - 100 + dice_.below(9), random_word(dice_), verify};
    case 4: {
      const Area area = is_ns() ? std::array{Area::word, Area::bit}.at(dice_.below(2U))
                                : static_cast<Area>(1 + dice_.below(3));
      return Clear{area, first - 100, first - 98, false, verify};
    }
    case 5:
      return WriteWords{first, random_list(dice_, 50, random_word), WordOp::bit_xor, verify};
    default:
      return WriteWords{first, random_list(dice_, 50, random_word),
                        static_cast<WordOp>(dice_.below(3)), verify};
  }
}

AnyCommand Workload::read() {
  const int kind = dice_.below(10);
  if (kind == 0 && !is_ns()) {
    return ReadNumerals{address(Area::numeral), random_count(dice_, 50)};
  }
  if (kind == 1 && !is_ns()) {
    return ReadRawStrings{address(Area::string), random_count(dice_, 8)};
  }
  if (kind <= 2) {
    return ReadBits{address(Area::bit), random_count(dice_, 100)};
  }
  if (kind == 3) {
    return is_ns() || dice_.below(2) == 0 ? AnyCommand{Ping{}} : ReadComment{};
  }
  return ReadWords{address(Area::word), random_count(dice_, 50)};
}

AnyCommand Workload::command() {
  if (dice_.below(2) == 0) {
    return read();
  }
  const int kind = dice_.below(8);
  if (dice_.below(20) == 0) {
    return WriteBatch{{write(kind, false), write((kind + 3) % 8, false)}};
  }
  return std::visit([](const auto& single) { return AnyCommand{single}; },
                    write(kind, dice_.below(5) == 0));
}

AnyCommand Workload::bad_command() {
  const int words = readable_count(model_, Area::word);
  switch (dice_.below(6)) {
    case 0:
      return ReadWords{.first = words - 200, .count = 201};
    case 1:
      return WriteWords{.first = words - 100, .values = std::vector<std::uint16_t>(101, 1)};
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

void Workload::operate(sim::Terminal& terminal, bool with_nuls) {
  if (is_ns()) {
    operate_ns(terminal);
    return;
  }
  switch (dice_.below(8)) {
    case 0:
      terminal.enter_numeral(operator_address, {random_number(dice_)});
      break;
    case 1:
      terminal.enter_numeral(operator_address, terminal.numeral(operator_address));
      break;
    case 2:
      terminal.enter_string(0, random_text(dice_, with_nuls));
      break;
    case 3:
      terminal.change_screen(1 + dice_.below(max_screen));
      break;
    case 4:
    case 5:
      terminal.touch(operator_address, dice_.below(4));
      break;
    default:
      terminal.release(operator_address, dice_.below(4));
  }
}

void Workload::operate_ns(sim::Terminal& terminal) {
  switch (dice_.below(8)) {
    case 0:
    case 1:
      terminal.change_words(ns_operator_address, random_list(dice_, 20, random_word));
      break;
    case 2:
      terminal.change_words(ns_operator_address, {terminal.word(ns_operator_address)});
      break;
    case 3:
      terminal.change_screen(dice_.below(max_screen));
      break;
    case 4:
    case 5:
      terminal.touch_bit(ns_operator_address + dice_.below(4));
      break;
    default:
      terminal.release_bit(ns_operator_address + dice_.below(4));
  }
}

void Workload::disturb(sim::Terminal& terminal, const Items& items) {
  for (const Item& item : items) {
    const int offset =
        item.address - busy_address(item.space == Space::word ? Area::word : Area::bit);
    if (offset < 0 || offset >= operator_address - busy_entry) {
      continue;
    }
    if (item.space == Space::word) {
      terminal.set_word(item.address, random_word(dice_));
    } else if (item.space == Space::numeral) {
      terminal.set_numeral(item.address, {random_number(dice_)});
    } else if (item.space == Space::string) {
      terminal.set_raw_string(item.address, random_text(dice_));
    } else if (item.space == Space::bit) {
      terminal.set_bit(item.address, dice_.below(2) == 1);
    }
  }
}

}  // namespace ptlink::test
