#pragma once

// Events, numerals and statuses as one line of text, for logs and test failures. The wording is for
// people, and may change. Control characters are escaped.

#include <concepts>
#include <ostream>
#include <string>
#include <variant>

namespace ptlink {
namespace detail {

/// A type is printable if `text_of(Printing, value)` is declared in this namespace.
struct Printing {};

template <typename Value>
concept Printable = requires(const Value& value) { text_of(Printing{}, value); };

template <Printable... Alternatives>
std::string text_of(Printing printing, const std::variant<Alternatives...>& variant) {
  return std::visit([printing](const auto& value) { return text_of(printing, value); }, variant);
}

}  // namespace detail

// These are templates, so that an overload of the program's own is preferred.

template <detail::Printable Value>
std::string to_string(const Value& value) {
  return text_of(detail::Printing{}, value);
}

template <std::derived_from<std::ostream> Stream, detail::Printable Value>
std::ostream& operator<<(Stream& stream, const Value& value) {
  return stream << text_of(detail::Printing{}, value);
}

}  // namespace ptlink
