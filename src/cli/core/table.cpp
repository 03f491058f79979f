#include "cli/core/table.hpp"

#include <algorithm>
#include <utility>

#include "base/strings.hpp"
#include "base/utf8.hpp"

namespace ptlink::cli {

Table::Table(std::vector<Column> columns) : columns_{std::move(columns)}, widths_(columns_.size()) {
  std::vector<std::string> titles;
  bool titled = false;
  for (const Column& column : columns_) {
    titles.push_back(column.title);
    titled = titled || !column.title.empty();
  }
  if (titled) {
    add_row(std::move(titles));
  }
}

void Table::add_row(std::vector<std::string> cells) {
  for (std::size_t index = 0; index < cells.size(); ++index) {
    cells[index] = printable(cells[index]);
    widths_.at(index) = std::max(widths_.at(index), character_count(cells[index]));
  }
  rows_.push_back(std::move(cells));
}

std::vector<std::string> Table::lines() const {
  std::vector<std::string> result;
  for (const std::vector<std::string>& cells : rows_) {
    std::string line;
    for (std::size_t index = 0; index < cells.size(); ++index) {
      const std::string padding(widths_[index] - character_count(cells[index]), ' ');
      line +=
          columns_[index].align == Align::left ? cells[index] + padding : padding + cells[index];
      line += "  ";
    }
    line.erase(line.find_last_not_of(' ') + 1);
    result.push_back(std::move(line));
  }
  return result;
}

}  // namespace ptlink::cli
