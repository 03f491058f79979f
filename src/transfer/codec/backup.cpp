// Files that this code has written must open for ever: a change of format takes a new version, and
// the reader of every earlier one stays.

#include <algorithm>
#include <array>
#include <climits>
#include <span>

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>
#include <ptlink/transfer/backup.hpp>

#include "base/ascii.hpp"
#include "base/strings.hpp"
#include "transfer/codec/layout.hpp"

namespace ptlink::transfer {
namespace {

constexpr std::string_view signature = "PTLINK-BACKUP";
constexpr std::uint32_t version = 1;
constexpr std::size_t bytes_per_line = 32;
constexpr std::size_t crc_digits = 8;
constexpr std::size_t max_damage = 2000;  // More items than any terminal has.
constexpr std::string_view blanks = " \t\r\n";

// The file's own names, which must not follow the wording of messages.
template <typename Value>
struct Keyword {
  std::string_view word;
  Value value;
};

constexpr std::array<Keyword<Model>, 2> model_words{{
    {"NT20M", Model::nt20m},
    {"NT600M", Model::nt600m},
}};

constexpr std::array<Keyword<ItemKind>, 4> kind_words{{
    {"SCREEN", ItemKind::screen},
    {"SYSTEM-MEMORY", ItemKind::system_memory},
    {"MEMORY-TABLES", ItemKind::memory_tables},
    {"MARKS", ItemKind::marks},
}};

template <typename Value>
std::string_view word_for(std::span<const Keyword<Value>> keywords, Value value) {
  const auto found = std::ranges::find(keywords, value, &Keyword<Value>::value);
  if (found == keywords.end()) {
    throw Error{Errc::invalid_argument, "a backup cannot hold an unknown model or kind of item"};
  }
  return found->word;
}

template <typename Value>
std::optional<Value> value_for(std::span<const Keyword<Value>> keywords, std::string_view word) {
  const auto found = std::ranges::find(keywords, word, &Keyword<Value>::word);
  return found == keywords.end() ? std::nullopt : std::optional{found->value};
}

// The CRC-32 of zip and Ethernet, as the file spells it.
template <typename Range>
std::string crc_of(const Range& bytes) {
  constexpr std::uint32_t polynomial = 0xEDB88320;
  std::uint32_t crc = ~std::uint32_t{0};
  for (const auto byte : bytes) {
    crc ^= static_cast<std::uint8_t>(byte);
    for (int bit = 0; bit < CHAR_BIT; ++bit) {
      crc = (crc >> 1U) ^ ((crc & 1U) != 0 ? polynomial : 0);
    }
  }
  return fmt::format("{:0{}X}", ~crc, crc_digits);
}

std::string file_heading(Model model) {
  return fmt::format("{} {}\nMODEL {}\n", signature, version, word_for<Model>(model_words, model));
}

std::string item_heading(const Item& item) {
  return fmt::format("{} {} {} {}\n", word_for<ItemKind>(kind_words, item.kind), item.number,
                     item.bytes.size(), crc_of(item.bytes));
}

// Undoes what editors and shells do to ASCII text: a byte-order mark, UTF-16 and letter case.
std::string plain_text(std::string_view file) {
  const bool utf16 = file.starts_with("\xFF\xFE") || file.starts_with("\xFE\xFF");
  constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";
  if (utf16) {
    file.remove_prefix(2);
  } else if (file.starts_with(utf8_mark)) {
    file.remove_prefix(utf8_mark.size());
  }
  std::string text{file};
  if (utf16) {
    std::erase(text, '\0');
  }
  return to_upper(text);
}

class BackupParser {
 public:
  /// Without a list for the `damage`, the first ends the parse.
  BackupParser(std::string_view text, std::vector<std::string>* damage)
      : rest_{text}, damage_{damage} {}

  Backup parse() {
    parse_signature();
    Backup backup{.model = parse_model()};
    bool intact = true;
    for (bool more = true; more;) {
      const BackupParser before = *this;
      try {
        more = parse_next(backup, intact);
      } catch (const Error& error) {
        if (damage_ == nullptr || error.code() != Errc::invalid_argument || at_end_line_) {
          throw;
        }
        *this = before;
        intact = false;
        damage_->emplace_back(error.what());
        more = skip_to_next_heading() && damage_->size() < max_damage;
      }
    }
    check(backup.items, backup.model);
    return backup;
  }

 private:
  // Returns false at the END line, whose checksum can be right only if the file is `intact`.
  bool parse_next(Backup& backup, bool intact) {
    const std::string_view word = next_word();
    if (word != "END") {
      if (std::ssize(backup.items) >= last_screen(backup.model) + std::ssize(data_kinds)) {
        damaged("more items than the model can hold");
      }
      backup.items.push_back(parse_item(word));
      return true;
    }
    at_end_line_ = true;
    if (intact) {
      parse_end(backup);
    }
    return false;
  }

  void parse_end(const Backup& backup) {
    std::string headings = file_heading(backup.model);
    for (const Item& item : backup.items) {
      headings += item_heading(item);
    }
    if (next_crc() != crc_of(headings)) {
      damaged("the final checksum is wrong, so an item is missing or a heading has changed");
    }
    if (skip_blanks()) {
      damaged("there is more after the END line");
    }
  }

  // Skips at least one word, and returns whether a heading follows.
  bool skip_to_next_heading() {
    for (bool first = true; skip_blanks(); first = false) {
      const std::string_view word = rest_.substr(0, rest_.find_first_of(blanks));
      if (!first && value_for<ItemKind>(kind_words, word)) {
        return true;
      }
      rest_.remove_prefix(word.size());
    }
    return false;
  }

  void parse_signature() {
    if (!skip_blanks()) {
      throw Error{Errc::invalid_argument, "not a backup: the file is empty"};
    }
    if (next_word() != signature) {
      throw Error{Errc::invalid_argument,
                  fmt::format("not a backup: the file does not start with {}", signature)};
    }
    if (const std::uint32_t found = next_number("a version"); found != version) {
      throw Error{Errc::not_supported,
                  fmt::format("the backup has version {}, and this release reads version {}; use "
                              "a later release",
                              found, version)};
    }
  }

  Model parse_model() {
    if (next_word() != "MODEL") {
      damaged("expected MODEL");
    }
    const auto model = value_for<Model>(model_words, next_word());
    if (rest_.empty()) {
      cut_short();
    }
    if (!model) {
      throw Error{Errc::not_supported,
                  fmt::format("line {}: the backup's model is neither NT20M nor NT600M", line_)};
    }
    return *model;
  }

  Item parse_item(std::string_view word) {
    const auto kind = value_for<ItemKind>(kind_words, word);
    if (!kind) {
      damaged("expected the heading of an item, or END");
    }
    Item item{.kind = *kind, .number = static_cast<int>(next_number("the item's number"))};
    const std::size_t length = next_number("the item's length");
    const std::string_view crc = next_crc();
    const int heading_line = line_;
    while (item.bytes.size() < length) {
      const auto bytes = from_hex(next_word());
      if (!bytes) {
        damaged(fmt::format("expected {} more bytes of {}, as pairs of hex digits",
                            length - item.bytes.size(), to_string(item)));
      }
      item.bytes.insert(item.bytes.end(), bytes->begin(), bytes->end());
    }
    if (item.bytes.size() != length || crc_of(item.bytes) != crc) {
      line_ = heading_line;
      damaged(fmt::format("{} does not match its length and checksum", to_string(item)));
    }
    return item;
  }

  std::uint32_t next_number(std::string_view what) {
    constexpr std::size_t max_digits = 5;
    const std::string_view word = next_word();
    const auto number = word.size() <= max_digits ? ascii::parse_decimal(word) : std::nullopt;
    if (!number) {
      damaged(fmt::format("expected {}", what));
    }
    return *number;
  }

  std::string_view next_crc() {
    const std::string_view word = next_word();
    if (word.size() != crc_digits) {
      damaged("expected a checksum of 8 hex digits");
    }
    return word;
  }

  // Whether anything is left.
  bool skip_blanks() {
    while (!rest_.empty() && blanks.find(rest_.front()) != std::string_view::npos) {
      if (rest_.front() == '\n' || (rest_.front() == '\r' && !rest_.starts_with("\r\n"))) {
        ++line_;
      }
      rest_.remove_prefix(1);
    }
    return !rest_.empty();
  }

  std::string_view next_word() {
    if (!skip_blanks()) {
      cut_short();
    }
    const std::string_view word = rest_.substr(0, rest_.find_first_of(blanks));
    rest_.remove_prefix(word.size());
    return word;
  }

  [[noreturn]] void cut_short() const {
    throw Error{Errc::invalid_argument,
                fmt::format("line {}: the backup is cut short: it has no whole END line", line_)};
  }

  [[noreturn]] void damaged(std::string_view cause) const {
    if (rest_.empty()) {
      cut_short();  // The fault lies in a word that the end of the file has cut.
    }
    throw Error{Errc::invalid_argument,
                fmt::format("line {}: the backup is damaged: {}", line_, cause)};
  }

  std::string_view rest_;
  int line_ = 1;
  std::vector<std::string>* damage_;
  bool at_end_line_ = false;
};

Backup parse_backup(std::string_view file, std::vector<std::string>* damage) {
  if (file.size() > max_backup_file_size) {
    throw Error{Errc::out_of_range,
                fmt::format("not a backup: the file has over {} bytes", max_backup_file_size)};
  }
  const std::string text = plain_text(file);
  return BackupParser{text, damage}.parse();
}

}  // namespace

std::string encode_backup(const Backup& backup) {
  check(backup.items, backup.model);
  std::string headings = file_heading(backup.model);
  std::string file = headings;
  for (const Item& item : backup.items) {
    const std::string heading = item_heading(item);
    headings += heading;
    file += heading;
    for (std::span rest{item.bytes}; !rest.empty();) {
      const auto line = rest.first(std::min(rest.size(), bytes_per_line));
      file += to_hex(line) + '\n';
      rest = rest.subspan(line.size());
    }
  }
  return file + fmt::format("END {}\n", crc_of(headings));
}

Backup decode_backup(std::string_view file) {
  return parse_backup(file, nullptr);
}

Backup salvage_backup(std::string_view file, std::vector<std::string>& damage) {
  return parse_backup(file, &damage);
}

}  // namespace ptlink::transfer
