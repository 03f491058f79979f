#pragma once

// Names as users write them, in any letter case.

#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace ptlink {

/// "a, b or c".
std::string list_alternatives(const std::vector<std::string>& names);

/// The place of `text` among lower-case `names`. Throws `Error`, which lists them.
std::size_t parse_name(std::string_view text, const std::vector<std::string>& names);

/// 1 or 0, on or off, true or false, yes or no.
bool parse_boolean(std::string_view text);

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

  /// Calls each value what its `to_string` does.
  static Choices named(std::initializer_list<Value> values) {
    Choices choices(std::initializer_list<std::pair<const char*, Value>>{});
    for (const Value value : values) {
      choices.names_.emplace_back(to_string(value));
      choices.values_.push_back(value);
    }
    return choices;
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

}  // namespace ptlink
