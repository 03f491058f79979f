#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <ptlink/protocol/model.hpp>
#include <ptlink/sim/terminal.hpp>

namespace ptlink::sim {

/// Throws `Error` with `Errc::out_of_range` unless `value` is from `least` to `most`.
void require_within(std::string_view name, int value, int least, int most);

/// A terminal's four address spaces, as plain storage. A bad address throws `Error`.
class Tables {
 public:
  explicit Tables(const TerminalOptions& options);

  [[nodiscard]] int size(Area area) const;
  /// How many of those the host may change.
  [[nodiscard]] int writable_size(Area area) const;

  /// A word, a raw numeral, or a bit as 0 or 1.
  [[nodiscard]] std::uint32_t get(Area area, int address) const;
  void set(Area area, int address, std::uint32_t value);

  [[nodiscard]] std::uint16_t word(int address) const;

  [[nodiscard]] const std::string& string(int entry) const;
  void set_string(int entry, std::string_view bytes);

  /// Sets an item to zero or spaces.
  void clear(Area area, int address);
  void clear_all();

 private:
  [[nodiscard]] std::size_t index_of(Area area, int address) const;
  [[nodiscard]] std::size_t cell_of(Area area, int address) const;

  Model model_;
  int numeral_count_;
  int bit_count_;
  std::vector<std::uint32_t> cells_;  // The words, then the numerals, then the bits.
  std::vector<std::string> strings_;
};

}  // namespace ptlink::sim
