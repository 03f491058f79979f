#include "hmi/rules/witnesses.hpp"

#include <algorithm>

namespace ptlink::hmi {

Witnesses::Witnesses(std::size_t slots)
    : memories_{Memory{SlotList{slots}}, Memory{SlotList{slots}}}, since_(slots) {}

void Witnesses::add(std::size_t slot, Area area, Stamp since) {
  SlotList& slots = memories_.at(memory_of(area)).slots;
  if (!slots.contains(slot)) {
    slots.add(slot);
    since_[slot] = since;
  }
}

void Witnesses::remove(std::size_t slot) {
  for (Memory& memory : memories_) {
    memory.slots.remove(slot);
  }
}

void Witnesses::clear() {
  for (Memory& memory : memories_) {
    memory.slots.clear();
  }
}

void Witnesses::begin_check() {
  for (Memory& memory : memories_) {
    memory.intact_since = unproven;
  }
}

void Witnesses::vouch(std::size_t slot) {
  bool vouches = false;
  for (Memory& memory : memories_) {
    vouches = vouches || memory.slots.contains(slot);
    if (vouches) {
      memory.intact_since = std::min(memory.intact_since, since_[slot]);
    }
  }
}

std::optional<std::size_t> Witnesses::unheard() const {
  for (const Memory& memory : memories_) {
    const std::optional<std::size_t> oldest = memory.slots.front();
    if (oldest && since_[*oldest] < memory.intact_since) {
      return oldest;
    }
  }
  return std::nullopt;
}

bool Witnesses::rule_out_wipe(Area area, Stamp stamp) const {
  return memories_.at(memory_of(area)).intact_since <= stamp;
}

std::size_t Witnesses::memory_of(Area area) {
  return area == Area::numeral || area == Area::string ? 0 : 1;
}

}  // namespace ptlink::hmi
