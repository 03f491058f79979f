#include "hmi/simulation/plant.hpp"

#include <cmath>
#include <string>

#include <fmt/format.h>

#include "hmi/simulation/cells.hpp"

namespace ptlink::test::promises {
namespace {

constexpr int control_area = 0;
constexpr int notify_area = 10;
constexpr int first_tagged_word = 20;
constexpr int bits_per_word = 16;
constexpr int screens = 6;
constexpr int buzzer_patterns = 4;
constexpr int largest_limit = 5000;
constexpr int past_the_mixed = 400;
// Where things lie on an NS, below or above its usual notice start.
constexpr int low_system_memory = 10'000;
constexpr int high_tags = 16'384;
constexpr int high_system_memory = 30'000;

/// Lays tags out in rising order, with or without gaps.
class TagList {
 public:
  TagList(sim::Dice& dice, bool has_bit_buttons) : dice_{dice}, has_bit_buttons_{has_bit_buttons} {}

  void add_mixed(Area area, int count, int from = 0) {
    area_ = area;
    next_ = from + (area == Area::word ? first_tagged_word : 0) + dice_.below(3);
    const bool scattered = one_in(dice_, 2);
    for (int made = 0; made < count; ++made) {
      next_ += scattered ? any_of(dice_, {0, 1, 3, 25}) : 0;
      if (area == Area::word && one_in(dice_, 2)) {
        add_bits();
      } else if (area == Area::word && one_in(dice_, 5)) {
        add_run(next_, 2, TagType::uint16, TagRole::input);  // They can share a notification.
      } else if (area == Area::bit && has_bit_buttons_ && one_in(dice_, 2)) {
        add(TagType::bit, one_in(dice_, 5) ? TagRole::stop : TagRole::button);
      } else {
        add(random_type(), one_in(dice_, 3) ? TagRole::input : TagRole::display);
      }
    }
  }

  /// Behind the tags that the area already has.
  void add_run(int first, int count, TagType type, TagRole role) {
    next_ = first;
    for (int made = 0; made < count; ++made) {
      add(type, role);
    }
  }

  /// One time in `odds`, behind the tags that the area already has.
  void add_own(TagRole role, int odds) {
    if (one_in(dice_, odds)) {
      const bool is_bit = role == TagRole::heartbeat && area_ == Area::word && one_in(dice_, 2);
      const TagType whole = area_ == Area::word ? TagType::uint16 : TagType::int32;
      append(is_bit ? TagType::bit : whole, role).bit = is_bit ? std::optional{3} : std::nullopt;
      ++next_;
    }
  }

  std::vector<Tag> take() { return std::move(tags_); }

 private:
  TagType random_type() {
    using enum TagType;
    switch (area_) {
      case Area::word:
        return any_of(dice_, {int16, uint16, int32, uint32, bcd16, bcd32, float32, text});
      case Area::numeral:
        return any_of(dice_, {int32, int32, uint32, bcd32, float32});
      default:
        return area_ == Area::string ? text : bit;
    }
  }

  Tag& append(TagType type, TagRole role) {
    return tags_.emplace_back(Tag{.name = fmt::format("t{}", tags_.size()),
                                  .area = area_,
                                  .address = next_,
                                  .type = type,
                                  .role = role});
  }

  void add(TagType type, TagRole role) {
    Tag& tag = append(type, role);
    if (type == TagType::text) {
      tag.length = any_of(dice_, {4, 11, 40});
    } else if (type != TagType::bit) {
      tag.decimals = type == TagType::float32 ? 0 : any_of(dice_, {0, 0, 1});
      if (role == TagRole::input && one_in(dice_, 2)) {
        tag.min = any_of(dice_, {0, 0, 10});
        tag.max = largest_limit / std::pow(10.0, tag.decimals);
      }
    }
    next_ += cell_count(tag);
  }

  /// Some bits of one word. The others belong to nobody.
  void add_bits() {
    using enum TagRole;
    for (int bit = dice_.below(8); bit < bits_per_word; bit += 1 + dice_.below(12)) {
      const TagRole role = any_of(dice_, {display, display, button, button, button, input, stop});
      append(TagType::bit, role).bit = bit;
    }
    ++next_;
  }

  sim::Dice& dice_;
  bool has_bit_buttons_;
  Area area_ = Area::word;
  int next_ = 0;
  std::vector<Tag> tags_;
};

std::vector<Tag> random_tags(sim::Dice& dice, bool has_bit_table) {
  TagList list{dice, false};
  const int most = any_of(dice, {2, 4, 4, 8});
  const bool marks_numeral = one_in(dice, 2);
  list.add_mixed(Area::word, 1 + dice.below(most));
  list.add_own(TagRole::heartbeat, 6);
  if (!marks_numeral) {
    list.add_own(TagRole::marker, 3);
  }
  if (one_in(dice, 40)) {
    list.add_run(past_the_mixed, any_of(dice, {200, 2000}), TagType::uint16, TagRole::display);
  }
  list.add_mixed(Area::numeral, dice.below(most + 1));
  if (marks_numeral) {
    list.add_own(TagRole::marker, 2);
  }
  if (one_in(dice, 25)) {
    list.add_run(past_the_mixed, any_of(dice, {30, 100}), TagType::int32,
                 any_of(dice, {TagRole::display, TagRole::input}));
  }
  list.add_mixed(Area::string, dice.below(most / 2 + 1));
  list.add_mixed(Area::bit, has_bit_table ? dice.below(most) : 0);
  return list.take();
}

std::vector<Tag> random_ns_tags(sim::Dice& dice) {
  TagList list{dice, true};
  const int most = any_of(dice, {2, 4, 4, 8});
  const int most_low = one_in(dice, 2) ? most : 1;
  list.add_mixed(Area::word, dice.below(most_low));
  list.add_mixed(Area::word, 1 + dice.below(most), high_tags);
  list.add_own(TagRole::heartbeat, 6);
  list.add_own(TagRole::marker, 3);
  if (one_in(dice, 40)) {
    list.add_run(high_tags + past_the_mixed, any_of(dice, {200, 2000}), TagType::uint16,
                 TagRole::display);
  }
  list.add_mixed(Area::bit, dice.below(most_low));
  list.add_mixed(Area::bit, dice.below(most + 1), high_tags);
  return list.take();
}

sim::TerminalOptions random_ns(sim::Dice& dice) {
  sim::TerminalOptions terminal{.model = Model::ns, .response = one_in(dice, 2)};
  if (!one_in(dice, 8)) {
    terminal.areas.system_bits = any_of(dice, {low_system_memory, high_system_memory});
    terminal.areas.system_words = any_of(dice, {low_system_memory, high_system_memory});
    // Without the system bits, no request would show that such a terminal has left RUN.
    terminal.quirks.answers_in_menu = one_in(dice, 4);
  }
  terminal.areas.coding = one_in(dice, 4) ? NumeralCoding::bcd : NumeralCoding::binary;
  if (one_in(dice, 4)) {
    terminal.notice_start = {.bits = 0, .words = 0};
  }
  return terminal;
}

sim::TerminalOptions random_nt(sim::Dice& dice) {
  sim::TerminalOptions terminal;
  terminal.model = any_of(dice, {Model::nt21, Model::nt31, Model::nt631, Model::nt620});
  terminal.response = one_in(dice, 2);
  if (!one_in(dice, 8)) {
    terminal.areas.control = control_area;
  }
  terminal.areas.coding = one_in(dice, 4) ? NumeralCoding::bcd : NumeralCoding::binary;
  terminal.areas.compatible = one_in(dice, 8);
  // The long layout has the screen's number in the notify area.
  const bool long_layout = terminal.areas.compatible || terminal.model == Model::nt620;
  if (one_in(dice, 3) || (long_layout && terminal.areas.control)) {
    terminal.areas.notify = notify_area;
  }

  sim::Quirks& quirks = terminal.quirks;
  quirks.fewer_commands = one_in(dice, 8);
  // Without `PT`, no request would show that such a terminal has left RUN.
  quirks.answers_in_menu = one_in(dice, 4) && !quirks.fewer_commands;
  quirks.trims_strings = one_in(dice, 4);
  quirks.zeroed_control_word = one_in(dice, 4);
  return terminal;
}

void slow_down(sim::Dice& dice, sim::TerminalOptions& terminal) {
  using std::chrono::milliseconds;
  const int longest = any_of(dice, {0, 5, 20, 20, 20, 50, 75, 120, 300});
  terminal.jitter = milliseconds{one_in(dice, 2) ? longest / 4 : 0};
  terminal.answer_time = milliseconds{longest} - terminal.jitter;
  terminal.seed = dice.below(UINT64_MAX);
  terminal.redraw_time = milliseconds{any_of(dice, {0, 0, 0, 300, 1200, 1500, 2000, 4000})};
  terminal.redraw_drops_requests = one_in(dice, 2);
  if (terminal.response && longest == 0 && one_in(dice, 2)) {
    terminal.quirks.write_time = milliseconds{20};
  }
}

bool is_polled(const Plant& plant, const Tag& tag) {
  const NoticeStart start = plant.options.notice_start;
  const bool operated =
      tag.role == TagRole::input || tag.role == TagRole::button || tag.role == TagRole::stop;
  return plant.terminal.model == Model::ns && operated &&
         (tag.bit || tag.address < (tag.area == Area::bit ? start.bits : start.words));
}

TagValue random_number(sim::Dice& dice, const Tag& tag) {
  const bool narrow = tag.area == Area::word && cell_count(tag) == 1;
  const bool has_sign =
      tag.type == TagType::int16 || tag.type == TagType::int32 || tag.type == TagType::float32;
  const int whole = 1 + dice.below(narrow || tag.max || !one_in(dice, 4) ? 6000 : 999'999);
  return (has_sign && one_in(dice, 6) ? -whole : whole) / std::pow(10.0, tag.decimals);
}

}  // namespace

Plant random_plant(sim::Dice& dice, bool ns) {
  Plant plant{.terminal = ns ? random_ns(dice) : random_nt(dice)};
  slow_down(dice, plant.terminal);
  // Otherwise the host may poll what the terminal notifies too.
  if (ns && one_in(dice, 2)) {
    plant.options.notice_start = plant.terminal.notice_start;
  }
  plant.options.areas = plant.terminal.areas;
  plant.options.client.model = plant.terminal.model;
  plant.options.client.serial.baud =
      any_of(dice, {2400, 4800, 9600, 9600, 9600, 9600, 19200, 38400, 115200});
  plant.options.auto_hold_time = one_in(dice, 3);
  const bool has_clock =
      plant.terminal.model == Model::nt31 || plant.terminal.model == Model::nt631;
  plant.options.keep_clock = has_clock && one_in(dice, 2);
  if (one_in(dice, 3)) {
    plant.gateway = {.greeting = one_in(dice, 2) ? "" : "ready> ", .keeps_input = one_in(dice, 2)};
  }
  plant.tags = ns ? random_ns_tags(dice) : random_tags(dice, !plant.terminal.quirks.fewer_commands);
  plant.restless = plant.tags.size() < 20 && one_in(dice, 6);
  return plant;
}

Record blank_record(const Plant& plant) {
  Record record{.options = plant.options, .terminal = plant.terminal};
  for (const Tag& tag : plant.tags) {
    record.tracks.push_back({.tag = tag, .polled = is_polled(plant, tag)});
  }
  if (plant.options.keep_clock) {
    const Tag clock{
        .name = "clock", .area = Area::numeral, .address = 254, .type = TagType::bit, .length = 2};
    record.tracks.push_back({.tag = clock, .kind = Track::Kind::clock, .sets = {{Time{}, true}}});
  }
  const SystemAreas& areas = plant.terminal.areas;
  if (const std::optional<int> first = areas.control ? areas.control : areas.system_words) {
    const Tag screen{
        .name = "screen", .address = *first, .type = TagType::uint16, .role = TagRole::input};
    Tag buzzer{.name = "buzzer", .address = *first + control_bits_offset, .type = TagType::uint16};
    if (areas.system_bits) {
      buzzer.area = Area::bit;
      buzzer.address = *areas.system_bits + first_buzzer_bit;
      buzzer.length = buzzer_bit_count;
    }
    record.tracks.push_back({.tag = screen, .kind = Track::Kind::screen});
    record.tracks.push_back({.tag = buzzer, .kind = Track::Kind::buzzer});
  }
  return record;
}

std::string description_of(const Plant& plant) {
  const sim::TerminalOptions& terminal = plant.terminal;
  const sim::Quirks& quirks = terminal.quirks;
  std::string text = fmt::format(
      "{}, {} baud, Response {}, notify area {}, gateway {}, fewer commands {}, answers in menu "
      "{}, zeroed control word {}, write time {} ms\n",
      to_string(terminal.model), plant.options.client.serial.baud, terminal.response,
      terminal.areas.notify.has_value(), plant.gateway.has_value(), quirks.fewer_commands,
      quirks.answers_in_menu, quirks.zeroed_control_word, quirks.write_time.count());
  text += fmt::format(
      "answers in {} ms and up to {} more, redraws for {} ms and {}, auto hold time {}, keeps "
      "clock {}, restless {}\n",
      terminal.answer_time.count(), terminal.jitter.count(), terminal.redraw_time.count(),
      terminal.redraw_drops_requests ? "drops" : "buffers", plant.options.auto_hold_time,
      plant.options.keep_clock, plant.restless);
  if (terminal.model == Model::ns) {
    text += fmt::format("notice start {}, said to be {}, system bits {}, system words {}\n",
                        terminal.notice_start.bits, plant.options.notice_start.bits,
                        terminal.areas.system_bits.value_or(-1),
                        terminal.areas.system_words.value_or(-1));
  }
  for (const Tag& tag : plant.tags) {
    text +=
        fmt::format("{}: {} {}{}, {} {}{}\n", tag.name, to_string(tag.area), tag.address,
                    tag.bit ? fmt::format(" bit {}", *tag.bit) : "", to_string(tag.type.value()),
                    to_string(tag.role), tag.min ? fmt::format(" from {}", *tag.min) : "");
  }
  return text;
}

TagValue random_entry(sim::Dice& dice, const Track& track) {
  const Tag& tag = track.tag;
  if (track.kind != Track::Kind::tag) {
    return track.kind == Track::Kind::screen ? 1 + dice.below(screens)
                                             : dice.below(buzzer_patterns);
  }
  if (tag.type == TagType::bit) {
    return one_in(dice, 2);
  }
  if (one_in(dice, 6)) {
    return track.blank();
  }
  if (tag.type == TagType::text) {
    std::string text(static_cast<std::size_t>(1 + dice.below(tag.length.value())), ' ');
    for (char& letter : text) {
      letter = static_cast<char>('a' + dice.below('z' - 'a'));
    }
    return text;
  }
  const bool is_bcd = tag.type == TagType::bcd16 || tag.type == TagType::bcd32;
  return is_bcd && one_in(dice, 10) ? TagValue{} : random_number(dice, tag);
}

TagValue random_value(sim::Dice& dice, const Track& track) {
  while (true) {
    if (TagValue value = random_entry(dice, track); track.allows(value)) {
      return value;
    }
  }
}

sim::Faults random_storm(sim::Dice& dice) {
  using sim::Faults;
  Faults faults{.seed = dice.below(UINT64_MAX)};
  const double rate = any_of(dice, {0.003, 0.01, 0.025});
  for (double Faults::*field :
       {&Faults::drop_byte, &Faults::corrupt_byte, &Faults::insert_byte, &Faults::delay_byte,
        &Faults::drop_frame, &Faults::corrupt_frame, &Faults::insert_frame, &Faults::delay_frame,
        &Faults::late_reply, &Faults::stray_error}) {
    faults.*field = one_in(dice, 3) ? 0 : rate;
  }
  faults.noise = one_in(dice, 10) ? 5 : 0;
  faults.delay = std::chrono::milliseconds{any_of(dice, {20, 300, 1200})};
  return faults;
}

}  // namespace ptlink::test::promises
