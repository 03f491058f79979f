#include "base/spreadsheet.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "base/ascii.hpp"
#include "base/input_error.hpp"
#include "base/strings.hpp"
#include "base/utf8.hpp"

namespace ptlink {
namespace {

constexpr std::string_view decimal_digits = "0123456789";

// In the languages that the terminal's code pages serve.
constexpr std::string_view truth_values =
    "true false wahr falsch vrai faux vero falso verdadero verdadeiro waar onwaar sant falskt sand "
    "falsk sann usann tosi epätosi";
constexpr std::string_view starts_of_dates =
    "jan jän gen ene feb fev fév mar mär maa apr avr abr may mai mag mei maj jun jui giu jul lug "
    "aug aoû ago sep set oct okt ott out nov dec dez déc des dic monday tuesday wednesday thursday "
    "friday saturday sunday";

bool may_start_a_date(const std::string& word) {
  return std::ranges::any_of(split(starts_of_dates, ' '),
                             [&word](std::string_view start) { return word.starts_with(start); });
}

// A shorter one could be a currency, an exponent or "PM".
bool is_real_word(const std::string& word) {
  constexpr std::size_t shortest = 4;
  return character_count(word) >= shortest;
}

std::string with_plain_minus(std::string_view text) {
  constexpr std::string_view typeset_minus = "−";
  std::string number{trim(text)};
  if (number.starts_with(typeset_minus)) {
    number.replace(0, typeset_minus.size(), "-");
  }
  return number;
}

// Whether the separator at `mark` may stand between thousands, as in "-12,500".
bool may_group_thousands(std::string_view number, std::size_t mark) {
  const std::size_t start = number.find_first_not_of("+-");
  const std::string_view before = number.substr(start, mark - start);
  const std::string_view after = number.substr(mark + 1);
  return before.size() <= digits_in_group && !before.starts_with('0') &&
         after.size() == digits_in_group && ascii::parse_decimal(before) &&
         ascii::parse_decimal(after);
}

}  // namespace

std::vector<std::string> words_in(std::string_view text) {
  std::vector<std::string> words(1);
  while (const std::optional<char32_t> character = take_character(text)) {
    if ((*character >= U'a' && *character <= U'z') || (*character >= U'À' && *character <= U'ÿ')) {
      append_character(words.back(), *character);
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  return words;
}

bool looks_like_formula(std::string_view text) {
  const std::size_t start = text.find_first_not_of("' ");
  return start != std::string_view::npos && text.find_first_of("=+-@", start) == start;
}

bool may_be_converted(std::string_view text) {
  const std::string lower = to_lower(trim(text));
  if (lower.starts_with('#') || lower.starts_with('\'')) {
    return true;
  }
  if (lower.find('\\') != std::string::npos) {
    return false;
  }
  if (lower.find_first_of(decimal_digits) == std::string::npos) {
    return std::ranges::count(split(truth_values, ' '), lower) > 0;
  }
  const std::vector<std::string> words = words_in(lower);
  return std::ranges::none_of(words, is_real_word) || std::ranges::any_of(words, may_start_a_date);
}

bool is_spreadsheet_error(std::string_view text) {
  // LibreOffice numbers its errors, as in "Err:502".
  if (const std::vector<std::string_view> parts = split(text, ':'); parts.size() == 2) {
    return std::ranges::count(split("Err Error Errore Erro Fehler Fout Fel", ' '), parts[0]) > 0 &&
           parts[1].size() == 3 &&
           parts[1].find_first_not_of(decimal_digits) == std::string_view::npos;
  }
  if (text == "###") {
    return true;
  }
  const bool shouts = text.starts_with('#') && to_upper(text) == text && to_lower(text) != text;
  return shouts &&
         (text.ends_with('!') || text.ends_with('?') || text.starts_with("#N/") || text == "#NV");
}

std::string plain_number(std::string_view text) {
  std::string number = with_plain_minus(text);
  if (number.empty()) {
    throw input_error("the number is missing");
  }
  for (const std::string_view zero_fraction : {".0", ".00", ",0", ",00"}) {
    if (number.ends_with(zero_fraction)) {
      number.resize(number.size() - zero_fraction.size());
      break;
    }
  }
  if (number.find_first_of(".,") != std::string::npos) {
    throw input_error(
        quote(text) +
        " is ambiguous or not whole; write it with no separators, decimals or exponent");
  }
  return number;
}

std::string plain_real(std::string_view text, std::optional<char> decimal_mark) {
  std::string number = with_plain_minus(text);
  const std::size_t mark = number.find_first_of(".,");
  if (mark == std::string::npos) {
    return number;
  }
  if (mark != number.find_last_of(".,")) {
    throw input_error(quote(text) + " has several separators; write it with none for thousands");
  }
  if (number[mark] != decimal_mark && may_group_thousands(number, mark)) {
    throw input_error(fmt::format("{} is ambiguous; write {} for thousands, or {}0 for a fraction",
                                  quote(text), std::string{number}.erase(mark, 1), number));
  }
  number[mark] = '.';
  return number;
}

}  // namespace ptlink
