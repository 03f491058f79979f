#include "cli/dump/spreadsheet.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "base/strings.hpp"
#include "base/utf8.hpp"

namespace ptlink::cli {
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

// The runs of letters, in text whose ASCII is in lower case.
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

bool may_start_a_date(const std::string& word) {
  return std::ranges::any_of(split(starts_of_dates, ' '),
                             [&word](std::string_view start) { return word.starts_with(start); });
}

// A shorter one could be a currency, an exponent or "PM".
bool is_real_word(const std::string& word) {
  constexpr std::size_t shortest = 4;
  return character_count(word) >= shortest;
}

}  // namespace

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

}  // namespace ptlink::cli
