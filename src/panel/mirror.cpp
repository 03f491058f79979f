#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include <ptlink/panel/mirror.hpp>
#include <ptlink/panel/panel.hpp>

#include "base/overloaded.hpp"
#include "memory_link/codec/checks.hpp"
#include "panel/cells.hpp"
#include "panel/layout.hpp"
#include "panel/planner.hpp"

namespace ptlink {
namespace {

constexpr std::array mirrored_areas{Area::word, Area::numeral, Area::string, Area::bit};

CellValue padded_text(std::string_view bytes, std::size_t length) {
  CellValue value{.text = std::string{bytes}};
  value.text.resize(std::max(length, bytes.size()), ' ');
  return value;
}

}  // namespace

class Mirror::State {
 public:
  State(const SystemAreas& areas, const Options& options)
      : options_{options},
        panel_{areas, options.model},
        system_areas_{layout::extents(areas, options.model)} {}

  [[nodiscard]] Charset charset() const { return options_.charset; }
  Cells& cells(Area area) { return cells_.at(static_cast<std::size_t>(area)); }

  void set_number(Area area, int address, std::uint32_t number) {
    check_range(options_.model, area, Access::write, address, 1);
    layout::refuse_reserved(area, address, system_areas_, "be mirrored");
    cells(area).set(address, {.number = number});
  }

  void set_text(int entry, std::string_view bytes, int length) {
    check(WriteRawString{.entry = entry, .bytes = std::string{bytes}, .length = length}, options_);
    cells(Area::string).set(entry, padded_text(bytes, static_cast<std::size_t>(length)));
  }

  void observe(const Event& event) {
    events_since_flush_ = true;
    const Overloaded take{
        [this](const TouchEvent& touch) { take_touch(touch); },
        [this](const NumeralEvent& entry) {
          take_number(Area::numeral, entry.entry, entry.value.raw);
        },
        [this](const StringEvent& entry) { take_text(entry); },
        [this](const SystemEvent& system) { take_words(system.first, system.values); },
        [this](const MemoryEvent& memory) { take_words(memory.first, memory.values); },
        [this](const BitEvent& bit) { take_number(Area::bit, bit.entry, bit.value ? 1 : 0); },
        [this](const EventsLost& lost) { take_loss(lost); },
        [this](const LinkEvent& link) {
          if (link.up) {
            resume();
          }
        }};
    std::visit(take, event);
    follow_run_mode(event);
  }

  void restore() { std::ranges::for_each(cells_, &Cells::restore); }

  [[nodiscard]] bool pending() const {
    return !unconfirmed_.empty() || std::ranges::any_of(cells_, &Cells::pending);
  }

  std::shared_ptr<const WriteBatch> begin_flush(const FlushOptions& options) {
    auto batch = std::make_shared<WriteBatch>();
    if (!in_flight_.expired()) {
      return batch;
    }
    conclude(0);
    // The caller observes all waiting events before a flush. If there were none, no entry was on
    // its way while the earlier writes went out, so any later event is newer than they are.
    if (!std::exchange(events_since_flush_, false)) {
      std::ranges::for_each(cells_, &Cells::settle_writes);
    }
    int items = 0;
    for (const Area area : order_) {
      for (const PlannedFrame& frame :
           plan_frames(area, cells(area), cells(area).changes(), options_)) {
        batch->writes.push_back(to_write(frame, area, cells(area), options.verify));
        mark_sent(area, frame, items);
      }
    }
    if (!batch->writes.empty()) {
      in_flight_ = batch;
    }
    return batch;
  }

  void end_flush(const std::shared_ptr<const WriteBatch>& batch, int confirmed) {
    if (batch != nullptr && batch == in_flight_.lock()) {
      in_flight_.reset();
      conclude(confirmed);
    }
  }

 private:
  /// A changed cell of the flush in flight, and how many items of the batch come before it.
  struct SentCell {
    Area area;
    int address;
    int position;
  };

  void take_number(Area area, int address, std::uint32_t number) {
    if (cells(area).wanted(address) != nullptr) {
      cells(area).take_entry(address, {.number = number}, {.number = number});
    }
  }

  void take_words(int first, std::span<const std::uint16_t> values) {
    int word = first;
    for (const std::uint16_t value : values) {
      take_number(Area::word, word++, value);
    }
  }

  void take_touch(const TouchEvent& touch) {
    Cells& words = cells(Area::word);
    const CellValue* const wanted = words.wanted(touch.word);
    if (wanted == nullptr) {
      return;
    }
    // The event holds the whole word. If a write of ours is pending or may have crossed the event,
    // its other bits may be out of date, so only those that the touch changed are taken.
    const std::uint32_t taken = words.settled(touch.word) ? ~0U : touch.changed;
    const std::uint32_t merged = (wanted->number & ~taken) | (touch.value & taken);
    words.take_entry(touch.word, {.number = merged}, {.number = touch.value});
  }

  void take_text(const StringEvent& entry) {
    Cells& strings = cells(Area::string);
    const CellValue* const wanted = strings.wanted(entry.entry);
    if (wanted == nullptr) {
      return;
    }
    const CellValue value = padded_text(trim_padding(entry.bytes), wanted->text.size());
    try {
      check(WriteRawString{.entry = entry.entry, .bytes = value.text}, options_);
      strings.take_entry(entry.entry, value, value);
    } catch (const Error&) {
      // This text cannot be written back, as with CR in it. Kept, it would make every flush fail.
      strings.forget(entry.entry);
    }
  }

  void take_loss(EventsLost lost) {
    std::ranges::for_each(cells_, &Cells::doubt);
    // If the terminal was out of RUN, the lost event may be its return. Restoring is safe then,
    // since the operator cannot have entered anything.
    if (stopped_ || lost.after_silence) {
      resume();
    }
  }

  void follow_run_mode(const Event& event) {
    for (const PanelEvent& change : panel_.interpret(event)) {
      if (const auto* const report = std::get_if<StatusChanged>(&change)) {
        take_running(report->status.running);
      }
    }
    const std::optional<int> system_bits = panel_.areas().system_bits;
    const auto* const bit = std::get_if<BitEvent>(&event);
    if (bit != nullptr && system_bits && bit->entry == *system_bits + layout::running_system_bit) {
      take_running(bit->value);
    }
  }

  void take_running(bool running) {
    if (stopped_ && running) {
      resume();
    }
    stopped_ = !running;
  }

  void resume() {
    stopped_ = false;
    restore();
  }

  void mark_sent(Area area, const PlannedFrame& frame, int& items) {
    for (int address = frame.first; address <= frame.last; ++address, ++items) {
      if (cells(area).mark_sent(address)) {
        unconfirmed_.push_back({.area = area, .address = address, .position = items});
      }
    }
  }

  void conclude(int confirmed) {
    std::erase_if(unconfirmed_, [=](const SentCell& cell) { return cell.position < confirmed; });
    if (unconfirmed_.empty()) {
      return;
    }
    // The area that failed goes last next time. Otherwise an entry past the end of its table, which
    // is refused for ever, would hold up the other areas.
    std::ranges::rotate(order_, std::ranges::find(order_, unconfirmed_.front().area) + 1);
    for (const SentCell& cell : unconfirmed_) {
      cells(cell.area).mark_failed(cell.address);
    }
    unconfirmed_.clear();
  }

  Options options_;
  Panel panel_;
  std::vector<layout::Extent> system_areas_;
  std::array<Cells, mirrored_areas.size()> cells_;
  std::array<Area, mirrored_areas.size()> order_ = mirrored_areas;
  std::weak_ptr<const WriteBatch> in_flight_;
  std::vector<SentCell> unconfirmed_;
  bool events_since_flush_ = false;
  bool stopped_ = false;  // The terminal said that it left RUN.
};

Mirror::Mirror(const SystemAreas& areas, const Options& options)
    : state_{std::make_unique<State>(areas, options)} {}

Mirror::Mirror(Mirror&& other) noexcept = default;
Mirror& Mirror::operator=(Mirror&& other) noexcept = default;
Mirror::~Mirror() = default;

void Mirror::set_word(int word, std::uint16_t value) {
  state_->set_number(Area::word, word, value);
}

void Mirror::set_numeral(int entry, Numeral value) {
  state_->set_number(Area::numeral, entry, value.raw);
}

void Mirror::set_string(int entry, std::string_view text, int length) {
  state_->set_text(entry, encode_text(text, state_->charset()), length);
}

void Mirror::set_raw_string(int entry, std::string_view bytes, int length) {
  state_->set_text(entry, bytes, length);
}

void Mirror::set_bit(int entry, bool on) {
  state_->set_number(Area::bit, entry, on ? 1 : 0);
}

std::optional<std::uint16_t> Mirror::word(int word) const {
  if (const CellValue* const value = state_->cells(Area::word).wanted(word)) {
    return static_cast<std::uint16_t>(value->number);
  }
  return std::nullopt;
}

std::optional<Numeral> Mirror::numeral(int entry) const {
  if (const CellValue* const value = state_->cells(Area::numeral).wanted(entry)) {
    return Numeral{value->number};
  }
  return std::nullopt;
}

std::optional<std::string> Mirror::string(int entry) const {
  if (const CellValue* const value = state_->cells(Area::string).wanted(entry)) {
    return decode_text(trim_padding(value->text), state_->charset());
  }
  return std::nullopt;
}

std::optional<bool> Mirror::bit(int entry) const {
  if (const CellValue* const value = state_->cells(Area::bit).wanted(entry)) {
    return value->number != 0;
  }
  return std::nullopt;
}

void Mirror::forget(Area area, int address) {
  state_->cells(area).forget(address);
}

void Mirror::observe(const Event& event) {
  state_->observe(event);
}

void Mirror::restore() {
  state_->restore();
}

bool Mirror::pending() const {
  return state_->pending();
}

Mirror::Flush Mirror::begin_flush(const FlushOptions& options) {
  return Flush{state_->begin_flush(options)};
}

void Mirror::end_flush(const Flush& flush, Written written) {
  state_->end_flush(flush.batch_, written.confirmed);
}

}  // namespace ptlink
