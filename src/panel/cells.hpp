#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

namespace ptlink {

/// What a mirrored cell holds.
struct CellValue {
  std::uint32_t number = 0;  ///< A word, a raw numeral, or a bit as 0 or 1.
  std::string text{};        ///< A string's bytes, padded to its length.

  bool operator==(const CellValue&) const = default;
};

/// The mirrored cells of one area: what each should hold, and what the terminal is believed to
/// hold. Only `restore` takes time in proportion to their number.
class Cells {
 public:
  void set(int address, CellValue value);
  void forget(int address);

  /// What a cell should hold; null if it is not set.
  [[nodiscard]] const CellValue* wanted(int address) const;

  /// The same, but null unless the cell may be written again unchanged, to join two frames. That
  /// rules out those where the operator makes entries, or may have made one unseen.
  [[nodiscard]] const CellValue* spare(int address) const;

  /// Whether the terminal has the cell's value, and had it before any event still to be observed.
  [[nodiscard]] bool settled(int address) const;

  /// The terminal reported `shown` for a cell that is set, which should now hold `wanted`.
  void take_entry(int address, CellValue wanted, const CellValue& shown);

  /// Events were lost, so the operator may have changed any cell.
  void doubt() { ++losses_; }
  /// From now on, every event is newer than the writes made so far.
  void settle_writes() { ++era_; }
  /// Makes every cell pending.
  void restore();

  [[nodiscard]] bool pending() const;
  /// The addresses of the pending cells, in order.
  const std::vector<int>& changes();

  /// Takes a cell's write for done, until `mark_failed` says otherwise. Returns whether it was
  /// pending.
  bool mark_sent(int address);
  void mark_failed(int address);

 private:
  struct Cell {
    std::optional<CellValue> wanted{};  // A forgotten cell stays, for its write may be in flight.
    std::optional<CellValue> shown{};   // Nothing if unknown.
    std::uint64_t written_in_era = 0;
    std::uint64_t losses_when_written = 0;
    bool takes_entries = false;
    bool listed = false;

    [[nodiscard]] bool pending() const { return wanted && wanted != shown; }
  };

  [[nodiscard]] const Cell* find(int address) const;
  void list_if_pending(int address, Cell& cell);

  std::unordered_map<int, Cell> cells_;
  std::vector<int> listed_;  // Every pending cell once, and some that have ceased to be.
  std::uint64_t era_ = 1;
  std::uint64_t losses_ = 0;
};

}  // namespace ptlink
