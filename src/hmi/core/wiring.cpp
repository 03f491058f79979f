#include "hmi/core/wiring.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include <ptlink/protocol/error.hpp>

#include "hmi/tags/types.hpp"
#include "memory_link/codec/checks.hpp"
#include "memory_link/codec/model_traits.hpp"
#include "panel/layout.hpp"

namespace ptlink::hmi {

Wiring::Wiring(std::shared_ptr<const TagTable> tags, const HmiOptions& options)
    : tags_{std::move(tags)}, options_{options}, panel_{options.areas, options.client.model} {
  if (has_screen()) {
    std::ignore = panel_.read_screen();  // Throws now, if it ever would.
  }
  check_notice_start(options.client.model, options.notice_start);
  for (std::size_t slot = 0; slot < size(); ++slot) {
    if (role(slot) != TagRole::display) {
      (role(slot) == TagRole::input ? inputs_ : buttons_).push_back(slot);
    } else if (is_tag(slot) && tag(slot).role == TagRole::marker) {
      marker_ = slot;
    }
  }
}

bool Wiring::has_screen() const {
  return layout::screen_word(options_.areas).has_value();
}

std::string_view Wiring::name(std::size_t slot) const {
  if (is_tag(slot)) {
    return tag(slot).name;
  }
  return slot == screen() ? "the screen" : "the buzzer";
}

TagRole Wiring::role(std::size_t slot) const {
  if (is_tag(slot)) {
    const TagRole role = tag(slot).role;
    if (is_set_by_hmi(role)) {
      return TagRole::display;
    }
    return is_button(role) ? TagRole::button : role;
  }
  return slot == screen() && has_screen() ? TagRole::input : TagRole::display;
}

Span Wiring::span(std::size_t slot) const {
  if (is_tag(slot)) {
    return span_of(tag(slot));
  }
  if (slot == screen()) {
    return {Area::word, panel_.read_screen().command.first, 1};
  }
  if (const std::optional<int> system_bits = options_.areas.system_bits) {
    return {Area::bit, *system_bits + layout::first_buzzer_system_bit,
            static_cast<int>(layout::buzzer_patterns.size())};
  }
  return {Area::word, *options_.areas.control + layout::control_bits_offset, 1};
}

bool Wiring::in_tables(std::size_t slot) const {
  return is_tag(slot) && (tag(slot).area == Area::numeral || tag(slot).area == Area::string);
}

std::vector<std::size_t> Wiring::tags_with(TagRole role) const {
  std::vector<std::size_t> slots;
  for (std::size_t slot = 0; is_tag(slot); ++slot) {
    if (tag(slot).role == role) {
      slots.push_back(slot);
    }
  }
  return slots;
}

// An NS tells of a bit in a word only through a macro, and then not which bit changed.
bool Wiring::is_polled(std::size_t slot) const {
  if (!traits_of(panel_.model()).has_notice_start || !is_tag(slot)) {
    return false;
  }
  const Tag& polled = tag(slot);
  const NoticeStart start = options_.notice_start;
  const bool unheard = polled.address < (polled.area == Area::bit ? start.bits : start.words);
  return role(slot) != TagRole::display && (unheard || polled.bit);
}

bool Wiring::can_show(int screen) const {
  return screen >= traits_of(panel_.model()).system.first_screen && screen <= max_screen;
}

// An NS has no ping, and may answer the read that stands in for one outside RUN too.
AnyCommand Wiring::ping() const {
  return options_.areas.system_bits ? AnyCommand{panel_.read_status_bits().command} : Ping{};
}

bool Wiring::says_stopped(const Reply& reply) const {
  const auto* const bits = std::get_if<ReadBits::Result>(&reply);
  return bits != nullptr && !panel_.read_status_bits().interpret(*bits).running;
}

bool Wiring::says_stopped(const Event& event) const {
  if (const auto* const bit = std::get_if<BitEvent>(&event)) {
    return !bit->value && bit->entry - layout::running_system_bit == options_.areas.system_bits;
  }
  return std::ranges::any_of(panel_.interpret(event), [](const PanelEvent& part) {
    const auto* const report = std::get_if<StatusChanged>(&part);
    return report != nullptr && !report->status.running;
  });
}

Buzzer Wiring::buzzer_in(const Block& block) const {
  for (std::size_t index = 0; index < layout::buzzer_patterns.size(); ++index) {
    const Buzzer pattern = layout::buzzer_patterns.at(index);
    const std::uint32_t bit = options_.areas.system_bits
                                  ? block.cells.at(index).number
                                  : block.cells.at(0).number & layout::buzzer_bit(pattern);
    if (bit != 0) {
      return pattern;
    }
  }
  return Buzzer::off;
}

Raw Wiring::extract(std::size_t slot, const Block& block) const {
  if (is_tag(slot)) {
    return hmi::extract(tag(slot), block, options_).value();
  }
  if (slot == buzzer()) {
    return {.number = static_cast<std::uint32_t>(buzzer_in(block))};
  }
  const ReadWords::Result words{static_cast<std::uint16_t>(block.cells.at(0).number)};
  try {
    return {.number = static_cast<std::uint32_t>(panel_.read_screen().interpret(words))};
  } catch (const Error&) {
    return {};  // Bad BCD counts as what a wipe may leave.
  }
}

bool Wiring::shows(std::size_t slot, const Raw& reading, const Raw& value) const {
  if (reading == value) {
    return true;
  }
  if (!is_tag(slot) || tag(slot).area != Area::string) {
    return false;
  }
  const auto length = static_cast<std::size_t>(*tag(slot).length);
  return trim_padding(std::string_view{reading.text}.substr(0, length)) == value.text;
}

bool Wiring::is_blank(std::size_t slot, const Raw& raw) const {
  constexpr std::uint32_t usual_start_screen = 1;
  return slot == screen() ? raw.number <= usual_start_screen : raw.blank();
}

WriteBatch Wiring::write(std::size_t slot, const Raw& raw) const {
  WriteBatch batch;
  if (is_tag(slot)) {
    batch.append(write_of(tag(slot), raw, options_));
  } else if (slot == screen()) {
    batch.append(panel_.show_screen(static_cast<int>(raw.number)));
  } else {
    AnyWrite write = panel_.set_buzzer(static_cast<Buzzer>(raw.number)).writes.back();
    if (panel_.applies_whole_control_word() && !raw.blank()) {
      join(write, panel_.set_blank(false));
    }
    batch.append(std::move(write));
  }
  return batch;
}

}  // namespace ptlink::hmi
