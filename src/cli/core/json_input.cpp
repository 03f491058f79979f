#include "cli/core/json_input.hpp"

#include <cstdint>
#include <utility>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "base/utf8.hpp"
#include "cli/core/failure.hpp"

namespace ptlink::cli {
namespace {

using Kind = JsonInput::Kind;

// The library's own tree would round long numbers, drop a repeated key and nest without limit.
class TreeBuilder final : public nlohmann::json::json_sax_t {
 public:
  explicit TreeBuilder(std::size_t size) : size_{size} {}

  JsonInput take() { return std::move(open_.front().items.front()); }

  bool null() override { return add({}); }
  bool boolean(bool on) override { return add({.kind = Kind::boolean, .on = on}); }
  bool number_integer(std::int64_t number) override {
    return number_float(static_cast<double>(number), std::to_string(number));
  }
  bool number_unsigned(std::uint64_t number) override {
    return number_float(static_cast<double>(number), std::to_string(number));
  }
  bool number_float(double number, const std::string& digits) override {
    return add({.kind = Kind::number, .number = number, .text = digits});
  }
  bool string(std::string& text) override { return add({.kind = Kind::string, .text = text}); }
  bool binary(binary_t& /*bytes*/) override { return false; }  // JSON text has none.

  bool start_object(std::size_t /*size*/) override { return open(Kind::object); }
  bool key(std::string& name) override {
    key_ = name;
    return true;
  }
  bool end_object() override { return close(); }
  bool start_array(std::size_t /*size*/) override { return open(Kind::array); }
  bool end_array() override { return close(); }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    if (dynamic_cast<const nlohmann::json::out_of_range*>(&error) != nullptr) {
      throw BadInput{fmt::format("the number at byte {} is too large", position)};
    }
    throw BadInput{position > size_ ? "not JSON: it ends too soon"
                                    : fmt::format("not JSON at byte {}", position)};
  }

 private:
  bool add(JsonInput value) {
    value.key = std::exchange(key_, {});
    open_.back().items.push_back(std::move(value));
    return true;
  }

  bool open(Kind kind) {
    if (open_.size() > max_json_depth) {
      throw BadInput{fmt::format("nested more than {} deep", max_json_depth)};
    }
    open_.push_back({.kind = kind, .key = std::exchange(key_, {})});
    return true;
  }

  bool close() {
    JsonInput value = std::move(open_.back());
    open_.pop_back();
    key_ = value.key;
    return add(std::move(value));
  }

  std::size_t size_;
  std::vector<JsonInput> open_{JsonInput{}};  // The first holds the whole value.
  std::string key_;
};

// The parser would take a NUL for the end of the text.
void check_characters(std::string_view text) {
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t position = text.size() - rest.size() + 1;
    const std::optional<char32_t> character = take_character(rest);
    if (!character || *character == 0) {
      throw BadInput{fmt::format("not {} at byte {}", character ? "JSON" : "UTF-8", position)};
    }
  }
}

}  // namespace

JsonInput parse_json(std::string_view text) {
  check_characters(text);
  TreeBuilder builder{text.size()};
  nlohmann::json::sax_parse(text, &builder);
  return builder.take();
}

Json to_json(const JsonInput& value) {
  switch (value.kind) {
    case Kind::null:
      return {};
    case Kind::boolean:
      return value.on;
    case Kind::number:
      return Json::number(value.text);
    case Kind::string:
      return value.text;
    case Kind::array:
    case Kind::object:
      break;
  }
  const bool is_object = value.kind == Kind::object;
  Json object = Json::object({});
  std::vector<Json> items;
  for (const JsonInput& item : value.items) {
    if (is_object) {
      object.add(item.key, to_json(item));
    } else {
      items.push_back(to_json(item));
    }
  }
  return is_object ? object : Json(items);
}

}  // namespace ptlink::cli
