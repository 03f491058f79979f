#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cli/core/json.hpp"

namespace ptlink::cli {

/// A JSON value that was read.
struct JsonInput {
  enum class Kind { null, boolean, number, string, array, object };

  Kind kind = Kind::null;
  bool on = false;
  double number = 0;
  std::string text{};              ///< Of a string, or a number's digits.
  std::vector<JsonInput> items{};  ///< Of an array or an object, in order. Keys may repeat.
  std::string key{};               ///< Of a member of an object.
};

inline constexpr std::size_t max_json_depth = 16;

/// Throws `BadInput` unless `text` is one JSON value in UTF-8, nested at most `max_json_depth`
/// deep.
JsonInput parse_json(std::string_view text);

/// The same value for output. Numbers lose no digit.
Json to_json(const JsonInput& value);

}  // namespace ptlink::cli
