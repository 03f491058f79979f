#include "hmi/rules/wiring.hpp"

#include <tuple>
#include <utility>

#include <ptlink/protocol/error.hpp>

namespace ptlink::hmi {

Wiring::Wiring(std::shared_ptr<const TagTable> tags, const HmiOptions& options)
    : tags_{std::move(tags)}, panel_{options.areas, options.client.model} {
  if (has_screen()) {
    std::ignore = panel_.read_screen();  // Throws now, if it ever would.
  }
}

std::string_view Wiring::name(std::size_t slot) const {
  if (is_tag(slot)) {
    return tag(slot).name;
  }
  return slot == screen() ? "the screen" : "the buzzer";
}

TagRole Wiring::role(std::size_t slot) const {
  if (is_tag(slot)) {
    return tag(slot).role;
  }
  return slot == screen() ? TagRole::input : TagRole::display;
}

Span Wiring::span(std::size_t slot) const {
  if (is_tag(slot)) {
    return span_of(tag(slot));
  }
  const ReadWords read =
      slot == screen() ? panel_.read_screen().command : panel_.read_buzzer().command;
  return {Area::word, read.first, read.count};
}

Raw Wiring::extract(std::size_t slot, const Block& block) const {
  if (is_tag(slot)) {
    return hmi::extract(tag(slot), block).value();
  }
  const ReadWords::Result words{static_cast<std::uint16_t>(block.cells.at(0).number)};
  if (slot == buzzer()) {
    return {.number = static_cast<std::uint32_t>(panel_.read_buzzer().interpret(words))};
  }
  try {
    return {.number = static_cast<std::uint32_t>(panel_.read_screen().interpret(words))};
  } catch (const Error&) {
    return {};  // Bad BCD is no screen, and neither is 0.
  }
}

bool Wiring::shows(std::size_t slot, const Raw& reading, const Raw& raw) const {
  if (reading == raw) {
    return true;
  }
  if (!is_tag(slot) || tag(slot).area != Area::string) {
    return false;
  }
  const auto length = static_cast<std::size_t>(*tag(slot).length);
  return trim_padding(std::string_view{reading.text}.substr(0, length)) == raw.text;
}

WriteBatch Wiring::write(std::size_t slot, const Raw& raw) const {
  WriteBatch batch;
  if (is_tag(slot)) {
    batch.append(write_of(tag(slot), raw));
  } else if (slot == screen()) {
    batch.append(panel_.show_screen(static_cast<int>(raw.number)));
  } else {
    if (panel_.applies_whole_control_word()) {
      batch.append(panel_.set_blank(false));
    }
    batch.append(panel_.set_buzzer(static_cast<Buzzer>(raw.number)));
  }
  return batch;
}

}  // namespace ptlink::hmi
