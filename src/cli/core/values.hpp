#pragma once

// Reading what users type. Each parser throws `BadInput`, quoting the text and saying what is
// allowed; `explain_as` adds where the text stood.

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cli/core/failure.hpp"

namespace ptlink::cli {

/// A decimal number, also with leading zeros, or hex after "0x", with an optional sign.
std::int64_t parse_integer(std::string_view text, std::int64_t min, std::int64_t max);

/// The same for a narrower type.
template <typename Integer>
Integer parse_as(std::string_view text, Integer min, Integer max) {
  return static_cast<Integer>(parse_integer(text, min, max));
}

/// 0 to 65535.
std::uint16_t parse_word(std::string_view text);

/// 1 or 0, on or off, true or false, yes or no.
bool parse_boolean(std::string_view text);

/// From 0 to 1, or a percentage such as "2%".
double parse_probability(std::string_view text);

/// The place of `text` among lower-case `names`, in any letter case.
std::size_t parse_name(std::string_view text, const std::vector<std::string>& names);

/// The names that users give to the values of a type.
template <typename Value>
class Choices {
 public:
  Choices(std::initializer_list<std::pair<const char*, Value>> choices) {
    for (const auto& [name, value] : choices) {
      names_.emplace_back(name);
      values_.push_back(value);
    }
  }

  [[nodiscard]] Value parse(std::string_view text) const {
    return values_.at(parse_name(text, names_));
  }

  /// Empty if the value has no name here.
  [[nodiscard]] std::string name_of(Value value) const {
    for (std::size_t index = 0; index < values_.size(); ++index) {
      if (values_[index] == value) {
        return names_[index];
      }
    }
    return {};
  }

  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

 private:
  std::vector<std::string> names_;
  std::vector<Value> values_;
};

/// Calls `parse`, and puts "`place`: " before the message of any error, as `BadInput`.
template <typename Parse>
auto explain_as(std::string_view place, Parse parse) {
  try {
    return parse();
  } catch (const std::runtime_error& error) {
    throw BadInput{std::string{place} + ": " + error.what()};
  }
}

}  // namespace ptlink::cli
