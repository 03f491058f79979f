#pragma once

// Events, numerals and statuses as one line of text, for logs and test failures. The wording is for
// people, and may change. Control characters are escaped.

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

struct AnyStream {
  AnyStream(std::ostream& target) : stream{target} {}
  std::ostream& stream;
};

struct AnyText {
  template <Printable Value>
  AnyText(const Value& value) : text{text_of(Printing{}, value)} {}
  std::string text;
};

}  // namespace detail

/// A template, so that an overload of the program's own is preferred.
template <detail::Printable Value>
std::string to_string(const Value& value) {
  return text_of(detail::Printing{}, value);
}

/// `stream << value`. Both operands are converted, so that any overload of the program's own is
/// preferred.
inline std::ostream& operator<<(detail::AnyStream left, const detail::AnyText& right) {
  return left.stream << right.text;
}

}  // namespace ptlink
