#pragma once

#include <array>
#include <cstddef>
#include <limits>
#include <optional>
#include <vector>

#include "hmi/rules/slot.hpp"
#include "hmi/rules/slot_list.hpp"

namespace ptlink::hmi {

/// The slots that the terminal holds something other than a blank for, oldest first. While the
/// oldest is intact, no wipe has come since it was put there, and so all of them are.
///
/// A terminal may reload its numerals and strings at a restart, and keep the rest. So those vouch
/// for all memory, and the rest only for itself.
class Witnesses {
 public:
  explicit Witnesses(std::size_t slots);

  /// One that is listed keeps its age.
  void add(std::size_t slot, Area area, Stamp since);
  void remove(std::size_t slot);
  void clear();

  /// Forgets what earlier readings have proven.
  void begin_check();
  /// The slot was read, and still holds the same.
  void vouch(std::size_t slot);
  /// The witness that the check has yet to hear, if any.
  [[nodiscard]] std::optional<std::size_t> unheard() const;
  /// Whether the check has shown that `area` was not wiped after `stamp`.
  [[nodiscard]] bool rule_out_wipe(Area area, Stamp stamp) const;

 private:
  static constexpr Stamp unproven = std::numeric_limits<Stamp>::max();

  struct Memory {
    SlotList slots;
    Stamp intact_since = unproven;
  };

  [[nodiscard]] static std::size_t memory_of(Area area);

  std::array<Memory, 2> memories_;  // Each vouches for those after it too.
  std::vector<Stamp> since_;
};

}  // namespace ptlink::hmi
