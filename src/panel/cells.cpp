#include "panel/cells.hpp"

#include <algorithm>
#include <utility>

namespace ptlink {

void Cells::set(int address, CellValue value) {
  Cell& cell = cells_[address];
  cell.wanted = std::move(value);
  list_if_pending(address, cell);
}

void Cells::forget(int address) {
  if (const auto found = cells_.find(address); found != cells_.end()) {
    found->second.wanted.reset();
    found->second.shown.reset();
  }
}

const CellValue* Cells::wanted(int address) const {
  const Cell* const cell = find(address);
  return cell != nullptr ? &*cell->wanted : nullptr;
}

const CellValue* Cells::spare(int address) const {
  const Cell* const cell = find(address);
  if (cell == nullptr || cell->takes_entries || cell->losses_when_written != losses_) {
    return nullptr;
  }
  return &*cell->wanted;
}

bool Cells::settled(int address) const {
  const Cell* const cell = find(address);
  return cell != nullptr && !cell->pending() && cell->written_in_era != era_;
}

void Cells::take_entry(int address, CellValue wanted, const CellValue& shown) {
  Cell& cell = cells_.at(address);
  cell.wanted = std::move(wanted);
  cell.takes_entries = true;
  if (cell.written_in_era != era_) {
    cell.shown = shown;
  } else if (cell.shown != shown) {
    // Nothing tells whether our write or the entry came last.
    cell.shown.reset();
  }
  list_if_pending(address, cell);
}

void Cells::restore() {
  for (auto& [address, cell] : cells_) {
    cell.shown.reset();
    list_if_pending(address, cell);
  }
}

bool Cells::pending() const {
  return std::ranges::any_of(listed_, [this](int address) { return cells_.at(address).pending(); });
}

const std::vector<int>& Cells::changes() {
  std::erase_if(listed_, [this](int address) {
    Cell& cell = cells_.at(address);
    cell.listed = cell.pending();
    return !cell.listed;
  });
  std::ranges::sort(listed_);
  return listed_;
}

bool Cells::mark_sent(int address) {
  Cell& cell = cells_.at(address);
  const bool was_pending = cell.pending();
  cell.shown = cell.wanted;
  cell.written_in_era = era_;
  cell.losses_when_written = losses_;
  return was_pending;
}

void Cells::mark_failed(int address) {
  Cell& cell = cells_.at(address);
  cell.shown.reset();
  list_if_pending(address, cell);
}

const Cells::Cell* Cells::find(int address) const {
  const auto found = cells_.find(address);
  return found != cells_.end() && found->second.wanted ? &found->second : nullptr;
}

void Cells::list_if_pending(int address, Cell& cell) {
  if (cell.pending() && !cell.listed) {
    listed_.push_back(address);
    cell.listed = true;
  }
}

}  // namespace ptlink
