#include "panel/planner.hpp"

#include <algorithm>
#include <limits>
#include <optional>
#include <type_traits>

#include <ptlink/protocol/codec.hpp>

#include "base/ascii.hpp"
#include "memory_link/codec/grammar.hpp"
#include "memory_link/codec/model_traits.hpp"

namespace ptlink {
namespace {

/// Frame sizes in bytes, taken from the encoder. Whole frames include what confirms them.
class FrameCosts {
 public:
  FrameCosts(Area area, const Options& options)
      : area_{area},
        dialect_{.model = options.model, .charset = options.charset, .strings = options.strings},
        checksum_{options.checksum},
        fills_{area == Area::word ||
               traits_of(options.model).wire.has(wire::grammar::bit_fill_code)},
        confirmation_{options.response == ResponseSwitch::off ? fence() : acknowledgement()} {}

  /// A frame with this value alone.
  [[nodiscard]] int single(const CellValue& value) const {
    if (area_ == Area::string) {
      return confirmation_ + size_of(wire::WriteText{.bytes = value.text});
    }
    return confirmation_ + size_of(wire::Write{.area = area_, .values = {value.number}});
  }

  /// A frame that lists values, without those before this last one.
  [[nodiscard]] int list_end(const CellValue& value) const {
    return confirmation_ + size_of(wire::Write{.area = area_, .values = {value.number}}, false);
  }

  /// A value that is not the last of its list, and its comma. Bits are counted by `bit_groups`.
  [[nodiscard]] int list_item(const CellValue& value) const {
    return area_ == Area::bit ? 0 : static_cast<int>(ascii::hex_width(value.number)) + 1;
  }

  /// The groups after the first that `count` bits take, and their commas.
  [[nodiscard]] int bit_groups(int count) const {
    if (area_ == Area::bit && traits_of(dialect_.model).wire.bit_string) {
      return (count - 1) / static_cast<int>(wire::grammar::request_bit_unit);
    }
    constexpr int group_bits = wire::grammar::bits_per_group;
    constexpr int group_size = wire::grammar::word_digits + 1;
    return area_ == Area::bit ? (count - 1) / group_bits * group_size : 0;
  }

  /// What a fill must put in a cell, if one can. `FM` and `FB` give any value; a clear only
  /// empties.
  [[nodiscard]] std::optional<std::uint16_t> fill_value(const CellValue& value) const {
    const bool empty = value.number == 0 && value.text.find_first_not_of(' ') == std::string::npos;
    return fills_ || empty ? std::optional{static_cast<std::uint16_t>(value.number)} : std::nullopt;
  }

  [[nodiscard]] int fill(std::uint16_t value) const {
    if (fills_) {
      return confirmation_ + size_of(wire::Fill{.value = value, .area = area_});
    }
    return confirmation_ + size_of(wire::Clear{.area = area_, .range = wire::Range{}});
  }

 private:
  [[nodiscard]] int size_of(const wire::Request& request, bool short_form = true) const {
    const wire::Form form{.checksum = checksum_, .short_form = short_form};
    return static_cast<int>(wire::encode_request(request, dialect_, form).size);
  }

  static int acknowledgement() {
    return static_cast<int>(wire::encode_message(wire::Ack::write_words).size);
  }

  // The word that a fence reads is not known, so it counts at full width.
  [[nodiscard]] int fence() const {
    const wire::Data reply{.values = {std::numeric_limits<std::uint16_t>::max()}};
    return size_of(wire::Read{}) + static_cast<int>(wire::encode_message(reply).size);
  }

  Area area_;
  wire::Dialect dialect_;
  bool checksum_;
  bool fills_;  // Otherwise the area can only be cleared.
  int confirmation_;
};

/// Finds the cheapest plan for each prefix of the changes in turn. A cheapest frame starts and ends
/// at a change, since any further cell only adds bytes.
class Planner {
 public:
  Planner(Area area, const Cells& cells, const Options& options)
      : cells_{cells}, costs_{area, options}, max_count_{wire::max_frame_count(area)} {}

  void add(int address) {
    const CellValue& value = *cells_.wanted(address);
    const std::size_t index = steps_.size();
    Step step{.address = address, .list_start = index, .fill_start = index};
    if (!steps_.empty()) {
      join_list(step);
      join_fill(step, value);
    }
    step.best = {.cost = cost_before(index) + costs_.single(value), .start = index};
    try_lists(step, value);
    try_fill(step, value);
    steps_.push_back(step);
  }

  [[nodiscard]] std::vector<PlannedFrame> frames() const {
    std::vector<PlannedFrame> frames;
    for (std::size_t end = steps_.size(); end > 0; end = steps_[end - 1].best.start) {
      const Step& last = steps_[end - 1];
      frames.push_back(
          {.first = steps_[last.best.start].address, .last = last.address, .fill = last.best.fill});
    }
    std::ranges::reverse(frames);
    return frames;
  }

 private:
  /// The bytes of a plan, and its last frame.
  struct Choice {
    int cost = 0;
    std::size_t start = 0;
    bool fill = false;
  };

  /// One change. The starts are the earliest changes that each kind of frame can reach it from.
  struct Step {
    int address = 0;
    std::size_t list_start = 0;
    std::size_t fill_start = 0;
    int list_offset = 0;  // Two changes' offsets differ by the bytes listed between them.
    Choice best{};
  };

  [[nodiscard]] int cost_before(std::size_t index) const {
    return index == 0 ? 0 : steps_[index - 1].best.cost;
  }

  void join_list(Step& step) const {
    const Step& previous = steps_.back();
    if (step.address - previous.address >= max_count_) {
      return;
    }
    int offset = previous.list_offset + costs_.list_item(*cells_.wanted(previous.address));
    for (int address = previous.address + 1; address < step.address; ++address) {
      const CellValue* const between = cells_.spare(address);
      if (between == nullptr) {
        return;
      }
      offset += costs_.list_item(*between);
    }
    step.list_offset = offset;
    step.list_start = previous.list_start;
    while (step.address - steps_[step.list_start].address >= max_count_) {
      ++step.list_start;
    }
  }

  void join_fill(Step& step, const CellValue& value) const {
    const Step& previous = steps_.back();
    const std::optional<std::uint16_t> fill = costs_.fill_value(value);
    if (!fill || fill != costs_.fill_value(*cells_.wanted(previous.address))) {
      return;
    }
    for (int address = previous.address + 1; address < step.address; ++address) {
      const CellValue* const between = cells_.spare(address);
      if (between == nullptr || fill != costs_.fill_value(*between)) {
        return;
      }
    }
    step.fill_start = previous.fill_start;
  }

  void try_lists(Step& step, const CellValue& value) const {
    if (step.list_start == steps_.size()) {
      return;
    }
    const int end_cost = costs_.list_end(value);
    for (std::size_t start = step.list_start; start < steps_.size(); ++start) {
      const Step& from = steps_[start];
      const int items =
          step.list_offset - from.list_offset + costs_.bit_groups(step.address - from.address + 1);
      keep_cheaper(step.best, {.cost = cost_before(start) + items + end_cost, .start = start});
    }
  }

  // A fill costs the same however long it is, so the earliest start is the best.
  void try_fill(Step& step, const CellValue& value) const {
    if (const std::optional<std::uint16_t> fill = costs_.fill_value(value)) {
      keep_cheaper(step.best, {.cost = cost_before(step.fill_start) + costs_.fill(*fill),
                               .start = step.fill_start,
                               .fill = true});
    }
  }

  static void keep_cheaper(Choice& best, const Choice& other) {
    if (other.cost < best.cost) {
      best = other;
    }
  }

  const Cells& cells_;
  FrameCosts costs_;
  int max_count_;
  std::vector<Step> steps_;
};

template <typename Write>
Write list_write(const PlannedFrame& frame, const Cells& cells, bool verify) {
  using Item = typename decltype(Write::values)::value_type;
  Write write{.first = frame.first, .verify = verify};
  for (int address = frame.first; address <= frame.last; ++address) {
    const std::uint32_t number = cells.wanted(address)->number;
    if constexpr (std::is_same_v<Item, Numeral>) {
      write.values.push_back(Numeral{number});
    } else {
      write.values.push_back(static_cast<Item>(number));
    }
  }
  return write;
}

}  // namespace

std::vector<PlannedFrame> plan_frames(Area area, const Cells& cells, std::span<const int> changes,
                                      const Options& options) {
  if (changes.empty()) {
    return {};
  }
  Planner planner{area, cells, options};
  for (const int address : changes) {
    planner.add(address);
  }
  return planner.frames();
}

AnyWrite to_write(const PlannedFrame& frame, Area area, const Cells& cells, bool verify) {
  const CellValue& value = *cells.wanted(frame.first);
  if (frame.fill && area == Area::word) {
    return FillWords{.first = frame.first,
                     .last = frame.last,
                     .value = static_cast<std::uint16_t>(value.number),
                     .verify = verify};
  }
  if (frame.fill && value.number != 0) {
    return FillBits{.first = frame.first, .last = frame.last, .value = true, .verify = verify};
  }
  if (frame.fill) {
    return Clear{.area = area, .first = frame.first, .last = frame.last, .verify = verify};
  }
  if (area == Area::word) {
    return list_write<WriteWords>(frame, cells, verify);
  }
  if (area == Area::numeral) {
    return list_write<WriteNumerals>(frame, cells, verify);
  }
  if (area == Area::bit) {
    return list_write<WriteBits>(frame, cells, verify);
  }
  return WriteRawString{.entry = frame.first,
                        .bytes = value.text,
                        .length = static_cast<int>(value.text.size()),
                        .verify = verify};
}

}  // namespace ptlink
