#include "hmi/core/listener.hpp"

#include <algorithm>
#include <vector>

#include "panel/layout.hpp"

namespace ptlink::hmi {
namespace {

// Whether the event says that this very bit has changed. Others bring the whole word.
bool names_bit(const Event& event, const Tag& tag) {
  const auto* const touch = std::get_if<TouchEvent>(&event);
  return std::holds_alternative<BitEvent>(event) ||
         (tag.bit && touch != nullptr && (touch->changed & layout::mask_of(*tag.bit)) != 0);
}

}  // namespace

void Listener::take_notification(const Event& event, bool may_be_repeat, TimePoint now) {
  const Notification notification{event, may_be_repeat, now};
  const std::vector<PanelEvent> parts = wiring_.panel().interpret(event);
  const bool with_status = std::ranges::any_of(
      parts, [](const PanelEvent& part) { return std::holds_alternative<StatusChanged>(part); });
  for (const PanelEvent& part : parts) {
    if (const auto* const shown = std::get_if<ScreenChanged>(&part)) {
      on_screen(shown->screen, with_status, notification);
    }
  }
  if (const std::optional<Block> block = block_of(event)) {
    for (const std::size_t tag : wiring_.tags()->within(block->span())) {
      on_tag(tag, *block, notification);
    }
  }
}

// Inputs and buttons that merely lie in the span count too, or what the operator did would be seen
// and passed over.
void Listener::take_reading(const Frame& frame, const Reply& reply, TimePoint asked,
                            TimePoint now) {
  std::vector<std::size_t> slots = frame.slots;
  for (const std::size_t tag : wiring_.tags()->within(frame.span)) {
    const Span span = wiring_.span(tag);
    const bool is_whole = span.first >= frame.span.first && span.end() <= frame.span.end();
    if (wiring_.role(tag) != TagRole::display && is_whole &&
        !std::ranges::binary_search(frame.slots, tag)) {
      slots.push_back(tag);
    }
  }
  const Block block = block_of(frame.span, reply);
  for (const std::size_t slot : slots) {
    const Raw raw = wiring_.extract(slot, block);
    if (wiring_.role(slot) == TagRole::button) {
      store_.read(slot, raw, asked);
      on_level(slot, raw, Origin::read, asked, now);
    } else if (store_[slot].notified > asked) {
      store_.read_again(slot);  // The reading may be the older of the two.
    } else {
      memory_.take_reading(slot, raw, asked, now);
    }
  }
}

void Listener::on_tag(std::size_t tag, const Block& block, const Notification& notification) {
  const std::optional<Raw> raw = extract(wiring_.tag(tag), block, wiring_.options());
  const bool is_bit_of_word = wiring_.tag(tag).bit.has_value();
  const bool is_alone = !is_bit_of_word && block.span().count == wiring_.span(tag).count;
  const bool is_named = is_alone || names_bit(notification.event, wiring_.tag(tag));
  if (wiring_.role(tag) == TagRole::button) {
    if (is_named) {
      buttons_.notified(tag, !raw->blank(), notification.may_be_repeat, notification.time);
    } else {
      on_level(tag, *raw, Origin::notified, notification.time, notification.time);
    }
    return;
  }
  const bool is_unused = wiring_.role(tag) == TagRole::display && !store_[tag].wanted;
  if (is_unused || (raw && !is_named && store_.explains(tag, *raw))) {
    return;
  }
  // A bit that is off beside the one that was touched may be a restart's.
  if (!raw || (is_bit_of_word && !is_named && raw->blank())) {
    store_.read_again(tag);
  } else if (accept(tag, *raw, notification)) {
    store_.enter(tag, *raw, Origin::notified, notification.time);
  }
}

// A terminal may also report the screens that it was told to show, repeat the screen with each
// status, and announce the screen that it starts on.
void Listener::on_screen(int screen, bool with_status, const Notification& notification) {
  if (!wiring_.has_screen()) {
    if (link_.reachable()) {
      changes_.push({.kind = ChangeKind::screen, .value = screen, .origin = Origin::notified});
    }
    return;
  }
  const Raw raw{.number = static_cast<std::uint32_t>(screen)};
  const Slot& state = store_[wiring_.screen()];
  const bool is_settled = state.shown && state.shown == state.wanted && !state.forced;
  const Raw* const ours = is_settled ? &*state.shown : state.expected();
  const bool is_echo = ours != nullptr && *ours == raw && state.open_readings == 0;
  if (is_echo || (with_status && !link_.reachable())) {
    return;
  }
  const TimePoint seen_before = state.seen;
  if (!accept(wiring_.screen(), raw, notification)) {
    return;
  }
  if (link_.state() == LinkState::up) {
    store_.enter(wiring_.screen(), raw, Origin::notified, notification.time);
  } else {
    memory_.question_screen(raw, seen_before, notification.time);
  }
}

// A gateway may hand over an entry from before this program, which must not beat its preset.
bool Listener::accept(std::size_t slot, const Raw& raw, const Notification& notification) {
  if (!link_.was_ever_reachable() || !store_.notified(slot, raw, notification.may_be_repeat)) {
    return false;
  }
  memory_.drop_readings(slot);
  return true;
}

void Listener::on_level(std::size_t button, const Raw& raw, Origin origin, TimePoint asked,
                        TimePoint now) {
  if (buttons_.seen(button, !raw.blank(), origin, asked, now)) {
    store_.read_again(button);
  }
}

}  // namespace ptlink::hmi
