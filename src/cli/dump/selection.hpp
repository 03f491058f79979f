#pragma once

// What `dump --area` selects.

#include <map>
#include <set>
#include <string_view>
#include <vector>

#include "cli/nt/cell_access.hpp"

namespace ptlink::cli {

/// Everything, until something is added.
class Selection {
 public:
  /// Takes a list such as "numeral,word:100-199,300". Throws `BadInput` or `Error`.
  void add(std::string_view list);

  [[nodiscard]] bool includes(Area area) const;

  /// Throws `Error` if something was asked for by name that no terminal of the model has.
  void check_model(Model model) const;

  /// The highest address of `area` that was named; -1 if none was.
  [[nodiscard]] int last_named(Area area) const;

  /// What is selected of a table with `size` entries, in order and each once.
  [[nodiscard]] std::vector<CellRange> ranges(Area area, int size) const;

 private:
  void add_range(Area area, std::string_view text);

  std::set<Area> whole_;
  std::map<Area, std::set<int>> named_;
};

}  // namespace ptlink::cli
