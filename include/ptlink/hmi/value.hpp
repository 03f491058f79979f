#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <variant>

#include <ptlink/link/printing.hpp>

namespace ptlink {

/// The value of a tag: a bit, a number or UTF-8 text. Every number that a tag can hold is exact in
/// a `double`, or the nearest one to its decimals.
class TagValue {
 public:
  /// An unknown value.
  TagValue() = default;

  template <std::same_as<bool> Bit>
  TagValue(Bit on) : value_{on} {}
  template <typename Number>
    requires(std::is_arithmetic_v<Number> && !std::same_as<Number, bool>)
  TagValue(Number number) : value_{static_cast<double>(number)} {}
  TagValue(std::string text) : value_{std::move(text)} {}
  TagValue(std::string_view text) : value_{std::string{text}} {}
  TagValue(const char* text) : value_{std::string{text}} {}

  [[nodiscard]] bool known() const { return !std::holds_alternative<std::monostate>(value_); }
  [[nodiscard]] bool is_bit() const { return std::holds_alternative<bool>(value_); }

  /// Whether it is a bit, and on.
  [[nodiscard]] bool on() const { return is_bit() && std::get<bool>(value_); }
  /// These are empty if the value is unknown, or of another kind.
  [[nodiscard]] std::optional<double> number() const { return as<double>(); }
  [[nodiscard]] std::optional<std::string> text() const { return as<std::string>(); }

  bool operator==(const TagValue&) const = default;

 private:
  template <typename Kind>
  [[nodiscard]] std::optional<Kind> as() const {
    const Kind* const held = std::get_if<Kind>(&value_);
    return held != nullptr ? std::optional{*held} : std::nullopt;
  }

  std::variant<std::monostate, bool, double, std::string> value_;
};

namespace detail {

/// A template, so that what merely converts to a value is not taken for printable.
template <std::same_as<TagValue> Value>
std::string text_of(Printing printing, const Value& value);

}  // namespace detail
}  // namespace ptlink
