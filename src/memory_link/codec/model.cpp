#include <ptlink/protocol/model.hpp>

namespace ptlink {
namespace {

struct Limits {
  int words;
  int numerals;
  int strings;
  int writable_strings;
  int bits;
};

constexpr Limits common_limits{
    .words = 10000, .numerals = 2000, .strings = 2000, .writable_strings = 500, .bits = 1000};

// No source gives the NT620's bit table, so the terminal is left to judge it.
constexpr Limits nt620_limits{
    .words = 10000, .numerals = 1000, .strings = 1000, .writable_strings = 256, .bits = 1000};

const Limits& limits_of(Model model) {
  return model == Model::nt620 ? nt620_limits : common_limits;
}

}  // namespace

int readable_count(Model model, Area area) noexcept {
  const Limits& limits = limits_of(model);
  switch (area) {
    case Area::word:
      return limits.words;
    case Area::numeral:
      return limits.numerals;
    case Area::string:
      return limits.strings;
    case Area::bit:
      return limits.bits;
  }
  return 0;
}

int writable_count(Model model, Area area) noexcept {
  return area == Area::string ? limits_of(model).writable_strings : readable_count(model, area);
}

std::string_view to_string(Model model) noexcept {
  switch (model) {
    case Model::nt21:
      return "NT21";
    case Model::nt31:
      return "NT31";
    case Model::nt631:
      return "NT631";
    case Model::nt620:
      return "NT620";
  }
  return "unknown model";
}

std::string_view to_string(Area area) noexcept {
  switch (area) {
    case Area::word:
      return "word";
    case Area::numeral:
      return "numeral";
    case Area::string:
      return "string";
    case Area::bit:
      return "bit";
  }
  return "unknown area";
}

}  // namespace ptlink
