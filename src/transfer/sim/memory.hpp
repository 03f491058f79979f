#pragma once

#include <map>
#include <string_view>
#include <utility>
#include <vector>

#include <ptlink/transfer/codec.hpp>

namespace ptlink::transfer {

/// What a simulated terminal holds. It starts with zeros for system memory and tables.
class TerminalMemory {
 public:
  using Items = std::map<std::pair<ItemKind, int>, Item>;

  TerminalMemory();

  [[nodiscard]] const Items& items() const { return items_; }
  /// Whether all items would fit in `capacity` bytes once this one is stored.
  [[nodiscard]] bool has_room_for(const Item& item, std::size_t capacity) const;
  void store(const Item& item);

  /// Adds to both histories. Throws `Error` if the message is too long.
  void show(int screen, std::string_view message);
  /// `type` is one of the two histories.
  [[nodiscard]] std::vector<HistoryRecord> history(wire::DataType type) const;

 private:
  Items items_;
  std::vector<HistoryRecord> by_time_;
  std::map<int, HistoryRecord> totals_;
};

}  // namespace ptlink::transfer
