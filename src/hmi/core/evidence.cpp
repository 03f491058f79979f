#include "hmi/core/evidence.hpp"

#include <algorithm>
#include <utility>

#include <ptlink/protocol/numeral.hpp>

#include "base/strings.hpp"

namespace ptlink::hmi {
namespace {

// As BCD digits, these survive every width and coding of a word or numeral. The number is prime, so
// no value comes twice before all have come.
constexpr std::uint32_t marker_values = 7993;
// A display that shows so many losses in quick succession is being changed at the terminal.
constexpr int most_losses_shown = 3;
// The second is in case the first holds its initial value.
constexpr int most_reads_of_a_kind = 2;

}  // namespace

Evidence::Evidence(const Wiring& wiring, Store& store, std::uint32_t seed)
    : wiring_{wiring},
      store_{store},
      marker_value_{seed % marker_values},
      marker_step_{1 + seed / marker_values % (marker_values - 1)} {
  renew_marker();
}

void Evidence::begin_check(Purpose purpose, TimePoint from, TimePoint now) {
  purpose_ = purpose;
  from_ = from;
  began_ = now;
  findings_ = {};
  choose_reference();
}

void Evidence::reference_read() {
  if (next_) {
    ++findings(kind_of(*next_)).reads;
    choose_reference();
  }
}

bool Evidence::is_reference(std::size_t slot) const {
  const std::optional<std::size_t> marker = wiring_.marker();
  const bool marker_reaches = marker && marker != slot && holds_reference_value(*marker) &&
                              (wiring_.in_tables(*marker) || !wiring_.in_tables(slot));
  return wiring_.role(slot) == TagRole::display && !marker_reaches && holds_reference_value(slot);
}

std::optional<std::size_t> Evidence::unsettled_marker() const {
  const std::optional<std::size_t> marker = wiring_.marker();
  const bool is_unsettled = marker && !store_.faults().at_fault(*marker) &&
                            (store_[*marker].differs() || !store_[*marker].sent.empty());
  return is_unsettled ? marker : std::nullopt;
}

// A value that was only acknowledged may never have been there. So it shows a loss only once the
// display has been seen to hold it.
bool Evidence::take_reading(std::size_t slot, const Raw& raw, TimePoint asked) {
  const Slot& state = store_[slot];
  const bool is_surprise = !store_.explains(slot, raw);
  const bool was_on_test = state.on_test.has_value();
  const bool was_sure = state.read_back && state.sent.empty();
  const std::optional<Raw> missing =
      is_surprise && is_reference(slot) ? std::optional{*state.expected()} : std::nullopt;
  store_.read(slot, raw, asked);

  const bool has_passed_test = was_on_test && !store_.faults().has_failed(slot) && !state.on_test;
  if (has_passed_test || (missing && was_sure)) {
    find_loss(slot);
  } else if (missing) {
    store_.test(slot, *missing);
  } else if (!is_surprise && is_reference(slot) && asked >= began_) {
    TimePoint& kept_since = findings(kind_of(slot)).kept_since;
    kept_since = std::min(kept_since, state.shown_since);
  }
  if (!is_surprise && asked >= state.shown_since + times::check) {
    losses_shown_.erase(slot);
  }
  return is_surprise;
}

bool Evidence::vouches(bool tables, TimePoint time) const {
  return findings(Kind::numerals).kept_since <= time ||
         (!tables && findings(Kind::words).kept_since <= time);
}

void Evidence::start_afresh() {
  end_check();
  loss_.reset();
  next_.reset();
  findings_ = {};
}

void Evidence::renew_marker() {
  if (const std::optional<std::size_t> marker = wiring_.marker()) {
    marker_value_ = (marker_value_ + marker_step_) % marker_values;
    store_.set(*marker, {.number = Numeral::from(marker_value_ + 1, NumeralCoding::bcd).raw},
               false);
  }
}

Evidence::Kind Evidence::kind_of(std::size_t slot) const {
  if (!wiring_.in_tables(slot)) {
    return Kind::words;
  }
  return wiring_.tag(slot).area == Area::numeral ? Kind::numerals : Kind::strings;
}

bool Evidence::holds_reference_value(std::size_t slot) const {
  const Slot& state = store_[slot];
  const auto losses = losses_shown_.find(slot);
  const bool is_trusted = !store_.faults().has_failed(slot) && !state.on_test &&
                          (losses == losses_shown_.end() || losses->second < most_losses_shown);
  const bool is_half_written = wiring_.needs_blank_first(slot) && !state.sent.empty();
  return state.shown && !state.shown->blank() && is_trusted && !is_half_written;
}

// The oldest vouches for the most. The first one read should be cheap, and the second should have
// many values, since another terminal may show a lamp alike.
std::optional<std::size_t> Evidence::best_reference(Kind kind) const {
  const bool is_first = findings(kind).reads == 0;
  const auto rank = [&](std::size_t slot) {
    const Slot& state = store_[slot];
    const bool is_poor = is_first ? !state.shown->text.empty() : wiring_.is_bit(slot);
    return std::pair{is_poor, std::max(state.shown_since, state.written)};
  };
  std::optional<std::size_t> best;
  for (std::size_t slot = 0; slot < wiring_.size(); ++slot) {
    const Slot& state = store_[slot];
    const bool is_done = state.read_back && state.seen >= began_;
    const bool is_too_young =
        purpose_ == Purpose::routine && began_ < state.written + times::moving;
    if (kind_of(slot) == kind && !is_done && !is_too_young && is_reference(slot) &&
        (!best || rank(slot) < rank(*best))) {
      best = slot;
    }
  }
  return best;
}

void Evidence::choose_reference() {
  next_.reset();
  for (const Kind kind : kinds) {
    const bool is_thorough = purpose_ != Purpose::routine && kind != Kind::strings;
    const bool is_open = is_thorough || !vouches(kind != Kind::words, from_);
    const int most_reads = kind == Kind::strings ? 1 : most_reads_of_a_kind;
    if (!next_ && is_open && findings(kind).reads < most_reads) {
      next_ = best_reference(kind);
    }
  }
}

void Evidence::find_loss(std::size_t slot) {
  const std::optional<std::size_t> marker = wiring_.marker();
  const std::string name = slot == marker ? "the marker" : quote(wiring_.name(slot));
  if (!loss_ || slot == marker) {
    loss_ = {.cause = name + " has changed, so the terminal lost its memory or is another one",
             .only_tables = marker && slot != marker && holds_reference_value(*marker)};
  }
  if (slot != marker && !follows_silence() && ++losses_shown_[slot] == most_losses_shown) {
    store_.warn_of_changed_display(slot);
  }
}

}  // namespace ptlink::hmi
