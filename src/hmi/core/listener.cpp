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

void Listener::take_notification(const Event& event, Age age, TimePoint now) {
  const Notification notification{event, age, now};
  last_notified_ = now;
  const std::vector<PanelEvent> parts = wiring_.panel().interpret(event);
  const bool with_status = std::ranges::any_of(
      parts, [](const PanelEvent& part) { return std::holds_alternative<StatusChanged>(part); });
  for (const PanelEvent& part : parts) {
    if (const auto* const shown = std::get_if<ScreenChanged>(&part)) {
      on_screen(shown->screen, with_status, notification);
    }
  }
  const std::optional<Block> block = block_of(event);
  if (!block) {
    return;
  }
  for (const std::size_t tag : wiring_.tags()->within(block->span())) {
    if (wiring_.role(tag) == TagRole::button) {
      on_button(tag, *block, notification);
    } else if (wiring_.role(tag) == TagRole::input || store_[tag].wanted) {
      on_value(tag, *block, notification);
    }
  }
}

// An entry may have been written over since, and only a reading tells. But nothing has changed a
// switch.
void Listener::take_old_notification(const Event& event, bool is_unheard, TimePoint now) {
  if (std::holds_alternative<SystemEvent>(event) && wiring_.has_screen()) {
    take_hint(wiring_.screen());
  }
  const std::optional<Block> block = block_of(event);
  if (!block) {
    return;
  }
  for (const std::size_t tag : wiring_.tags()->within(block->span())) {
    if (wiring_.role(tag) == TagRole::input) {
      // It must be reported ahead of a press that follows it, if that can be done safely.
      const bool still_stands = is_unheard && !store_[tag].writing && store_[tag].sent.empty() &&
                                store_[tag].written < last_notified_ && memory_.is_settled();
      if (still_stands) {
        on_value(tag, *block, {event, Age::may_be_repeat, now});
      } else {
        take_hint(tag);
      }
    } else if (wiring_.role(tag) == TagRole::button && names_bit(event, wiring_.tag(tag))) {
      const bool down = !wiring_.extract(tag, *block).blank();
      if (is_unheard && !down) {
        buttons_.released_at_some_time(tag, now);
      } else {
        buttons_.seen(tag, down, Origin::notified, now, now);
      }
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
      buttons_.seen(slot, !raw.blank(), Origin::read, asked, now);
    } else if (store_[slot].notified > asked && store_[slot].shown != raw) {
      store_.read_again(slot);  // The reading may be the older of the two.
    } else {
      memory_.take_reading(slot, raw, asked, now);
    }
  }
}

// There may have been an entry. Without an earlier value, no reading can show it.
void Listener::take_hint(std::size_t slot) {
  if (wiring_.role(slot) == TagRole::input && store_[slot].wanted && !store_[slot].shown) {
    store_.warn_of_covered_entry(slot);
  }
  store_.read_before_writing(slot);
}

void Listener::on_button(std::size_t tag, const Block& block, const Notification& notification) {
  const bool down = !wiring_.extract(tag, block).blank();
  if (names_bit(notification.event, wiring_.tag(tag))) {
    buttons_.notified(tag, down, notification.age == Age::may_be_repeat, notification.time);
  } else {
    buttons_.seen(tag, down, Origin::notified, notification.time, notification.time);
  }
}

void Listener::on_value(std::size_t tag, const Block& block, const Notification& notification) {
  const std::optional<Raw> raw = extract(wiring_.tag(tag), block, wiring_.options());
  const bool is_bit_of_word = wiring_.tag(tag).bit.has_value();
  const bool is_named = is_bit_of_word ? names_bit(notification.event, wiring_.tag(tag))
                                       : block.span().count == wiring_.span(tag).count;
  if (raw && !is_named && is_old_news(tag, *raw)) {
    return;
  }
  // A bit that only came along with its word may be a restart's, or another terminal's.
  const bool is_sure = link_.state() == LinkState::up && memory_.is_settled();
  const bool is_touch = std::holds_alternative<TouchEvent>(notification.event);
  // But once a write of ours has crossed it, no reading can tell.
  const bool needs_proof = raw && raw->blank() && !store_[tag].writing;
  if (!raw || (is_bit_of_word && !is_named && (is_touch || needs_proof || !is_sure))) {
    take_hint(tag);
  } else {
    accept(tag, *raw, notification);
  }
}

// Whether the slot held the same before the notification, as far as we know.
bool Listener::is_old_news(std::size_t slot, const Raw& raw) const {
  const Slot& state = store_[slot];
  if (state.notified > state.set_at && !state.sent.empty() && state.wanted != raw) {
    return state.shown == raw;  // An entry has crossed our write.
  }
  if (state.writing || (state.wanted == raw && !state.sent.empty())) {
    return store_.explains(slot, raw);
  }
  return store_.expects(slot, raw) && !(state.unread && state.differs());
}

// A terminal may also report the screens that it was told to show, and repeat the screen with each
// status. During an outage it may announce the one that it starts on, so that counts as a reading.
void Listener::on_screen(int screen, bool with_status, const Notification& notification) {
  if (!wiring_.has_screen()) {
    if (link_.reachable()) {
      changes_.push({.kind = ChangeKind::screen, .value = screen, .origin = Origin::notified});
    }
    return;
  }
  const Raw raw{.number = static_cast<std::uint32_t>(screen)};
  const Slot& state = store_[wiring_.screen()];
  const bool is_expected = store_.expects(wiring_.screen(), raw);
  const bool is_no_news = state.shown == raw && state.wanted == raw && !state.forced;
  const bool was_written = state.writing || notification.time < state.written + times::late;
  const bool is_ours =
      is_expected && (with_status || was_written) && state.notified <= state.set_at;
  if ((is_no_news || is_ours) && state.open_readings == 0) {
    return;
  }
  const bool may_be_start = with_status || wiring_.is_blank(wiring_.screen(), raw);
  const bool is_known = store_.explains(wiring_.screen(), raw) && state.open_readings == 0;
  if (link_.reachable() || !may_be_start || is_known) {
    accept(wiring_.screen(), raw, notification);
  } else if (!state.writing && link_.was_ever_reachable()) {
    memory_.take_reading(wiring_.screen(), raw, notification.time, notification.time);
  } else if (!is_expected) {
    take_hint(wiring_.screen());
  }
}

// A gateway may hand over an entry from before this program, which must not beat its preset.
void Listener::accept(std::size_t slot, const Raw& raw, const Notification& notification) {
  const bool is_from_before = notification.age == Age::unknown && !link_.was_ever_reachable();
  if (is_from_before) {
    take_hint(slot);
  } else if (store_.notified(slot, raw, notification.age == Age::may_be_repeat)) {
    memory_.overtake_readings(slot);
    store_.enter(slot, raw, Origin::notified, notification.time);
  }
}

}  // namespace ptlink::hmi
