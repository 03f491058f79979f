#include <cstdint>
#include <map>

#include <fmt/format.h>

#include "base/overloaded.hpp"
#include "hmi/simulation/cells.hpp"
#include "hmi/simulation/judges.hpp"

namespace ptlink::test::promises {
namespace {

constexpr std::uint32_t whole_word = 0xFFFF;
constexpr std::uint32_t buzzer_bits = 0x3200;

/// The bits that belong to tags which may be written. In a table, all of an entry or none.
class Territory {
 public:
  explicit Territory(const Record& record) {
    for (const Track& track : record.tracks) {
      const Tag& tag = track.tag;
      std::uint32_t bits = tag.bit ? 1U << *tag.bit : whole_word;
      if (track.kind == Track::Kind::buzzer && tag.area == Area::word) {
        bits = buzzer_bits;
        control_bits_ = tag.address;
      }
      for (int cell = 0; cell < cell_count(tag) && !track.is_button(); ++cell) {
        bits_[{tag.area, tag.address + cell}] |= bits;
      }
    }
  }

  [[nodiscard]] bool holds(const wire::Request& request) const {
    return std::visit(
        Overloaded{
            [](const wire::Read& /*read*/) { return true; },
            [](wire::Control control) { return control != wire::Control::transmit_mode; },
            [this](const wire::WriteText& text) { return bits_at(Area::string, text.entry) != 0; },
            [this](const wire::Write& write) { return holds_write(write); },
            [](const auto& /*fill_or_clear*/) {
              return false;
            }},
        request);
  }

 private:
  [[nodiscard]] std::uint32_t bits_at(Area area, int address) const {
    const auto found = bits_.find({area, address});
    return found == bits_.end() ? 0 : found->second;
  }

  [[nodiscard]] bool holds_write(const wire::Write& write) const {
    // A model that applies the whole control word needs its bit for "screen shown" as well.
    constexpr std::uint32_t shown_bit = 0x8000;
    int address = write.first;
    for (const std::uint32_t value : write.values) {
      std::uint32_t touched = whole_word;
      if (write.op == WordOp::bit_or) {
        touched = address == control_bits_ ? value & ~shown_bit : value;
      } else if (write.op == WordOp::bit_and) {
        touched = whole_word & ~value;
      }
      if ((touched & ~bits_at(write.area, address++)) != 0) {
        return false;
      }
    }
    return true;
  }

  std::map<std::pair<Area, int>, std::uint32_t> bits_;
  std::optional<int> control_bits_;
};

}  // namespace

void judge_writes(const Record& record, Tally& tally) {
  const Territory territory{record};
  for (const HostFrame& frame : record.frames) {
    tally.add(Row::writes, frame.writes() ? 1 : 0);
    if (!territory.holds(frame.request)) {
      tally.broken(Row::foreign_write, "the frame of " + text_of(frame.time));
    }
  }
}

}  // namespace ptlink::test::promises
