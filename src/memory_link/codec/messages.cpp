#include <array>

#include <ptlink/protocol/messages.hpp>

namespace ptlink::wire {
namespace {

struct AreaRules {
  int max_read;
  int max_frame;
  Ack write_ack;
  std::optional<Ack> clear_ack;
};

// By `Area`.
constexpr std::array<AreaRules, 4> area_rules{{
    {.max_read = 100, .max_frame = 50, .write_ack = Ack::write_words, .clear_ack = std::nullopt},
    {.max_read = 100,
     .max_frame = 20,
     .write_ack = Ack::write_numerals,
     .clear_ack = Ack::clear_numerals},
    {.max_read = 20,
     .max_frame = 1,
     .write_ack = Ack::write_string,
     .clear_ack = Ack::clear_strings},
    {.max_read = 100, .max_frame = 100, .write_ack = Ack::write_bits, .clear_ack = Ack::clear_bits},
}};

const AreaRules& rules_of(Area area) {
  return area_rules.at(static_cast<std::size_t>(area));
}

std::optional<Ack> ack_for_control(Control control) {
  if (control == Control::ping) {
    return Ack::ping;
  }
  if (control == Control::transmit_mode) {
    return Ack::transmit_mode;
  }
  return std::nullopt;
}

}  // namespace

int max_read_count(Area area) noexcept {
  return rules_of(area).max_read;
}

int max_frame_count(Area area) noexcept {
  return rules_of(area).max_frame;
}

std::optional<Ack> ack_for(const Request& request) noexcept {
  if (const auto* write = std::get_if<Write>(&request)) {
    return rules_of(write->area).write_ack;
  }
  if (const auto* clear = std::get_if<Clear>(&request)) {
    return rules_of(clear->area).clear_ack;
  }
  if (const auto* control = std::get_if<Control>(&request)) {
    return ack_for_control(*control);
  }
  if (std::holds_alternative<WriteText>(request)) {
    return Ack::write_string;
  }
  if (const auto* fill = std::get_if<Fill>(&request)) {
    return fill->area == Area::bit ? Ack::fill_bits : Ack::fill;
  }
  return std::nullopt;
}

}  // namespace ptlink::wire
