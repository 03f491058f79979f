#pragma once

// A CSV file with named columns, however a person or a spreadsheet saved it.

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/csv.hpp"
#include "base/file_bytes.hpp"

namespace ptlink {

inline constexpr std::size_t max_sheet_size = 8 * mebibyte;

/// What a kind of file holds. Columns are named in lower case, with "_" for a space.
struct SheetForm {
  std::vector<std::string> required{};  ///< The line that has these is the header.
  std::vector<std::string> optional{};
  /// A last row that has no line end and stops before one of these was cut off.
  std::vector<std::string> essential{};
  std::string cut_off_advice{};
  /// Where one of these is the first column, a "#" in it starts a comment.
  std::vector<std::string> commentable{};
  /// One of `keys` in this required column tells a row from a title or a comment.
  std::string key_column{};
  std::vector<std::string> keys{};
};

/// Finds the header, and then goes through the rows.
class Sheet {
 public:
  struct Problems {
    std::vector<std::string> messages{};  ///< Each starts with its place.
    bool all_checked = true;
  };

  /// `text` comes from `decode_text_file`, and must outlive the sheet. Throws `Error`.
  Sheet(std::string name, std::string_view text, SheetForm form);

  /// Calls `take_row` for each row, and collects the first few errors that it throws.
  Problems read_rows(const std::function<void()>& take_row);

  /// The names of all columns, spelled as in `SheetForm`.
  [[nodiscard]] const std::vector<std::string>& columns() const { return columns_; }
  [[nodiscard]] bool has(std::string_view column) const { return find(column).has_value(); }
  [[nodiscard]] char delimiter() const { return delimiter_; }
  /// Whether spaces stand before the names in the header.
  [[nodiscard]] bool padded() const { return padded_; }

  /// Of the current row, or before the first of the header: "a.csv, line 3".
  [[nodiscard]] std::string place() const;
  [[nodiscard]] std::ptrdiff_t line() const { return line_; }

  /// These are empty if the file or the current row lacks the column. `text` is trimmed.
  [[nodiscard]] const CsvField& field(std::string_view column) const;
  [[nodiscard]] std::string_view text(std::string_view column) const;

  /// Whether a comma in this column's number may have pushed the rest of the row to the right.
  [[nodiscard]] bool may_be_split(std::string_view column) const;

 private:
  [[nodiscard]] std::optional<std::size_t> find(std::string_view column) const;
  [[nodiscard]] bool is_header(const std::vector<std::string>& names) const;
  [[nodiscard]] bool has_key(const CsvRow& row) const;
  [[nodiscard]] bool is_comment(std::string_view line) const;

  bool try_header(std::string_view line);
  void check_titles(const std::vector<std::string_view>& titles) const;
  void check_complete() const;
  void check_repeated_header(const std::vector<std::string>& names) const;
  [[nodiscard]] bool holds_values() const;

  std::string name_;
  std::string_view rest_;
  SheetForm form_;
  std::ptrdiff_t line_ = 1;
  char delimiter_ = ',';
  std::vector<std::string> columns_;  // Up to the last that has a name.
  std::size_t header_fields_ = 0;
  bool padded_ = false;
  CsvRow row_;
};

}  // namespace ptlink
