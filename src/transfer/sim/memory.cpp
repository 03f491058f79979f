#include "transfer/sim/memory.hpp"

#include <algorithm>
#include <functional>

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>

namespace ptlink::transfer {
namespace {

constexpr std::size_t blank_system_memory_size = 16;
constexpr std::size_t blank_tables_size = 64;
constexpr std::size_t max_history = 255;
constexpr int max_shown = 255;

}  // namespace

TerminalMemory::TerminalMemory() {
  store({.kind = ItemKind::system_memory, .bytes = Bytes(blank_system_memory_size)});
  store({.kind = ItemKind::memory_tables, .bytes = Bytes(blank_tables_size)});
}

bool TerminalMemory::has_room_for(const Item& item, std::size_t capacity) const {
  std::size_t needed = item.bytes.size();
  for (const auto& [key, held] : items_) {
    needed += key == std::pair{item.kind, item.number} ? 0 : held.bytes.size();
  }
  return needed <= capacity && item.bytes.size() <= max_item_size;
}

void TerminalMemory::store(const Item& item) {
  items_[{item.kind, item.number}] = item;
}

void TerminalMemory::show(int screen, std::string_view message) {
  if (message.size() > HistoryRecord::message_size) {
    throw Error{Errc::text_too_long,
                fmt::format("a history message has at most {} bytes", HistoryRecord::message_size)};
  }
  HistoryRecord& total = totals_[screen];
  total.screen = screen;
  total.count = std::min(total.count + 1, max_shown);
  total.message = message;
  if (by_time_.size() == max_history) {
    by_time_.erase(by_time_.begin());
  }
  by_time_.push_back(total);
}

std::vector<HistoryRecord> TerminalMemory::history(wire::DataType type) const {
  if (type == wire::DataType::history_by_time) {
    return by_time_;
  }
  std::vector<HistoryRecord> records;
  records.reserve(totals_.size());
  for (const auto& [screen, record] : totals_) {
    records.push_back(record);
  }
  std::ranges::stable_sort(records, std::greater{}, &HistoryRecord::count);
  return records;
}

}  // namespace ptlink::transfer
