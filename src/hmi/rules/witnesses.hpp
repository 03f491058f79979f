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
/// A terminal may reload its numerals and strings at a restart, and keep the rest. So numerals
/// vouch for all memory, and words and bits only for themselves. A string can show a wipe but never
/// rule one out, since screen data often starts it with the very text that the program sets.
class Witnesses {
 public:
  explicit Witnesses(std::size_t slots);

  /// One that is listed keeps its age.
  void add(std::size_t slot, Area area, Stamp since);
  void remove(std::size_t slot);
  void clear();
  [[nodiscard]] bool contains(std::size_t slot) const;

  /// Forgets what earlier readings have proven.
  void begin_check(Stamp now);
  /// The slot was read, and still holds the same.
  void vouch(std::size_t slot);
  /// The witness that the check has yet to hear, if any. A `thorough` one hears several of each
  /// kind, in case the oldest holds its initial value.
  [[nodiscard]] std::optional<std::size_t> unheard(bool thorough) const;
  void end_check() { covered_until_ = check_began_; }
  /// Whether the check has shown that `area` was not wiped after `stamp`.
  [[nodiscard]] bool rule_out_wipe(Area area, Stamp stamp) const;

 private:
  static constexpr Stamp unproven = std::numeric_limits<Stamp>::max();

  struct Kind {
    SlotList slots;
    Stamp intact_since = unproven;
  };
  enum KindIndex : std::size_t { numerals, words_and_bits, strings, kind_count };

  struct Record {
    Stamp since = 0;
    std::uint64_t heard_in = 0;
  };

  [[nodiscard]] static KindIndex kind_of(Area area);
  [[nodiscard]] std::optional<std::size_t> first_unheard(const Kind& kind) const;

  std::array<Kind, kind_count> kinds_;
  std::vector<Record> records_;
  std::uint64_t checks_ = 1;
  Stamp check_began_ = 0;
  Stamp covered_until_ = 0;  // A wipe before this has been found, or has left no trace.
};

}  // namespace ptlink::hmi
