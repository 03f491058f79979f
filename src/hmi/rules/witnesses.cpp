#include "hmi/rules/witnesses.hpp"

#include <algorithm>

namespace ptlink::hmi {

Witnesses::Witnesses(std::size_t slots)
    : kinds_{Kind{SlotList{slots}}, Kind{SlotList{slots}}, Kind{SlotList{slots}}},
      records_(slots) {}

void Witnesses::add(std::size_t slot, Area area, Stamp since) {
  SlotList& slots = kinds_.at(kind_of(area)).slots;
  if (!slots.contains(slot)) {
    slots.add(slot);
    // It is younger than all that this check is about.
    records_[slot] = {.since = since, .heard_in = checks_};
  }
}

void Witnesses::remove(std::size_t slot) {
  for (Kind& kind : kinds_) {
    kind.slots.remove(slot);
  }
}

void Witnesses::clear() {
  for (Kind& kind : kinds_) {
    kind.slots.clear();
    kind.intact_since = unproven;
  }
}

bool Witnesses::contains(std::size_t slot) const {
  return std::ranges::any_of(kinds_,
                             [slot](const Kind& kind) { return kind.slots.contains(slot); });
}

void Witnesses::begin_check(Stamp now) {
  ++checks_;
  check_began_ = now;
  for (Kind& kind : kinds_) {
    kind.intact_since = unproven;
  }
}

void Witnesses::vouch(std::size_t slot) {
  records_[slot].heard_in = checks_;
  for (Kind& kind : kinds_) {
    if (kind.slots.contains(slot)) {
      kind.intact_since = std::min(kind.intact_since, records_[slot].since);
    }
  }
}

std::optional<std::size_t> Witnesses::unheard(bool thorough) const {
  for (const Kind& kind : kinds_) {
    const std::optional<std::size_t> oldest = kind.slots.front();
    if (!oldest) {
      continue;
    }
    const Stamp intact_since = std::min(kind.intact_since, kinds_[numerals].intact_since);
    if (intact_since > std::max(records_[*oldest].since, thorough ? 0 : covered_until_)) {
      return oldest;
    }
    if (const std::optional<std::size_t> next = thorough ? first_unheard(kind) : std::nullopt) {
      return next;
    }
  }
  return std::nullopt;
}

bool Witnesses::rule_out_wipe(Area area, Stamp stamp) const {
  const bool own_kind =
      kind_of(area) == words_and_bits && kinds_[words_and_bits].intact_since <= stamp;
  return own_kind || kinds_[numerals].intact_since <= stamp;
}

Witnesses::KindIndex Witnesses::kind_of(Area area) {
  if (area == Area::numeral) {
    return numerals;
  }
  return area == Area::string ? strings : words_and_bits;
}

std::optional<std::size_t> Witnesses::first_unheard(const Kind& kind) const {
  constexpr int most_of_a_kind = 3;
  std::optional<std::size_t> slot = kind.slots.front();
  for (int place = 0; slot && place < most_of_a_kind; ++place) {
    if (records_[*slot].heard_in != checks_) {
      return slot;
    }
    slot = kind.slots.after(*slot);
  }
  return std::nullopt;
}

}  // namespace ptlink::hmi
