#pragma once

#include <concepts>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace ptlink::cli {

/// A JSON value, held as its text: one line, with every control character escaped.
///
///     Json::object({{"area", "word"}, {"first", 10}, {"values", words}}).add("more", true)
class Json {
 public:
  /// Null.
  Json() = default;
  Json(bool value) : text_{value ? "true" : "false"} {}
  template <std::integral Integer>
  Json(Integer value) : text_{std::to_string(value)} {}
  Json(double value);
  Json(std::string_view text);
  Json(const std::string& text) : Json{std::string_view{text}} {}
  Json(const char* text) : Json{std::string_view{text}} {}

  /// An array.
  template <typename Item>
  Json(const std::vector<Item>& items) : text_{"[]"} {
    for (const Item& item : items) {
      append(Json(item).text());
    }
  }

  /// A number that is spelt as JSON already.
  static Json number(std::string digits);

  /// An object, whose members keep their order.
  static Json object(std::initializer_list<std::pair<std::string_view, Json>> members);

  /// Adds a member to an object.
  Json& add(std::string_view key, const Json& value);

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  void append(std::string_view item);

  std::string text_ = "null";
};

}  // namespace ptlink::cli
