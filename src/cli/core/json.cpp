#include "cli/core/json.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "base/strings.hpp"
#include "base/utf8.hpp"

namespace ptlink::cli {

Json::Json(double value) : text_{nlohmann::json(value).dump()} {}

Json::Json(std::string_view text) {
  const std::string literal =
      nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  // JSON lets DEL and the C1 controls stand, but a terminal would act on them.
  text_.clear();
  std::string_view rest = literal;
  while (const std::optional<char32_t> character = take_character(rest)) {
    if (is_control(*character)) {
      text_ += fmt::format("\\u{:04x}", static_cast<unsigned>(*character));
    } else {
      append_character(text_, *character);
    }
  }
}

Json Json::number(std::string digits) {
  Json result;
  result.text_ = std::move(digits);
  return result;
}

Json Json::object(std::initializer_list<std::pair<std::string_view, Json>> members) {
  Json result;
  result.text_ = "{}";
  for (const auto& [key, value] : members) {
    result.add(key, value);
  }
  return result;
}

Json& Json::add(std::string_view key, const Json& value) {
  append(Json{key}.text() + ':' + value.text());
  return *this;
}

void Json::append(std::string_view item) {
  const char closing = text_.back();
  text_.pop_back();
  if (text_.size() > 1) {
    text_ += ',';
  }
  text_ += item;
  text_ += closing;
}

}  // namespace ptlink::cli
