#include "cli/core/values.hpp"

#include <limits>

#include "base/strings.hpp"

namespace ptlink::cli {

std::uint16_t parse_word(std::string_view text) {
  return parse_as<std::uint16_t>(text, 0, std::numeric_limits<std::uint16_t>::max());
}

double parse_probability(std::string_view text) {
  constexpr double percent = 100;
  const bool is_percentage = text.ends_with('%');
  try {
    const double number = parse_real(trim(text.substr(0, text.size() - (is_percentage ? 1 : 0))));
    const double probability = is_percentage ? number / percent : number;
    if (probability >= 0 && probability <= 1) {
      return probability;
    }
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): the message below says more.
  }
  throw input_error(quote(text) + " is not a probability; write 0 to 1, or 0% to 100%");
}

}  // namespace ptlink::cli
