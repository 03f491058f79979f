#include "hmi/tags/transliterate.hpp"

#include <array>
#include <optional>

#include "base/ascii.hpp"
#include "base/strings.hpp"
#include "base/utf8.hpp"

namespace ptlink::hmi {
namespace {

struct Likeness {
  std::u16string_view characters;
  std::string_view plain;
};

constexpr std::array<Likeness, 26> likenesses{{
    {u"‘’‚′´", "'"},
    {u"“”„″«»", "\""},
    {u"‐‑‒–—−", "-"},
    {u"\u00A0\u2009\u202F", " "},
    {u"…", "..."},
    {u"•·", "*"},
    {u"€", "EUR"},
    {u"°", "deg"},
    {u"℃", "degC"},
    {u"µμ", "u"},
    {u"\u03A9\u2126", "Ohm"},
    {u"²", "2"},
    {u"³", "3"},
    {u"±", "+/-"},
    {u"≤", "<="},
    {u"≥", ">="},
    {u"→", "->"},
    {u"Æ", "AE"},
    {u"æ", "ae"},
    {u"Œ", "OE"},
    {u"œ", "oe"},
    {u"ß", "ss"},
    {u"Ș", "S"},
    {u"ș", "s"},
    {u"Ț", "T"},
    {u"ț", "t"},
}};

// The letters from U+00C0 to U+017F without their accents, 32 a line.
constexpr char32_t first_accented = U'À';
constexpr std::string_view bare_letters =
    "AAAAAAACEEEEIIIIDNOOOOOxOUUUUYTs"
    "aaaaaaaceeeeiiiidnooooo/ouuuuyty"
    "AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGg"
    "GgGgHhHhIiIiIiIiIiIiJjKkkLlLlLlL"
    "lLlNnNnNnnNnOoOoOoOoRrRrRrSsSsSs"
    "SsTtTtTtUuUuUuUuUuUuWwYyYZzZzZzs";

std::string_view likeness_of(char32_t character) {
  for (const Likeness& likeness : likenesses) {
    for (const char32_t candidate : likeness.characters) {
      if (candidate == character) {
        return likeness.plain;
      }
    }
  }
  if (character >= first_accented && character - first_accented < bare_letters.size()) {
    return bare_letters.substr(character - first_accented, 1);
  }
  const bool is_combining_accent = character >= U'\u0300' && character <= U'\u036F';
  return is_combining_accent ? "" : "?";
}

std::string substitute(char32_t character, Charset charset, bool only_ascii) {
  if (is_control(character)) {
    return " ";
  }
  std::string utf8;
  append_character(utf8, character);
  std::error_code missing;
  std::string byte = encode_text(utf8, charset, missing);
  if (missing || (only_ascii && character > ascii::max_7_bit)) {
    return std::string{likeness_of(character)};
  }
  return byte;
}

}  // namespace

std::string transliterate(std::string_view utf8, Charset charset, bool only_ascii) {
  std::string bytes;
  while (!utf8.empty()) {
    if (const std::optional<char32_t> character = take_character(utf8)) {
      bytes += substitute(*character, charset, only_ascii);
    } else {
      bytes += '?';
      utf8.remove_prefix(1);
    }
  }
  return bytes;
}

}  // namespace ptlink::hmi
