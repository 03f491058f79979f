#pragma once

#include <string>
#include <vector>

namespace ptlink::cli {

/// Rows of text in aligned columns.
class Table {
 public:
  enum class Align { left, right };

  struct Column {
    std::string title{};  ///< If no column has one, there is no header line.
    Align align = Align::left;
  };

  explicit Table(std::vector<Column> columns);

  /// Adds a row with at most one cell a column. Control characters are escaped.
  void add_row(std::vector<std::string> cells);

  [[nodiscard]] std::vector<std::string> lines() const;

 private:
  std::vector<Column> columns_;
  std::vector<std::size_t> widths_;
  std::vector<std::vector<std::string>> rows_;
};

}  // namespace ptlink::cli
