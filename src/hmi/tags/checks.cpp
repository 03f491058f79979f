// What one tag must satisfy by itself.

#include "memory_link/codec/checks.hpp"

#include <cmath>

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>
#include <ptlink/protocol/messages.hpp>

#include "hmi/tags/tag_table.hpp"
#include "hmi/tags/types.hpp"
#include "memory_link/codec/grammar.hpp"
#include "memory_link/codec/model_traits.hpp"
#include "panel/layout.hpp"

namespace ptlink::hmi {
namespace {

void demand(bool holds, std::string_view otherwise) {
  if (!holds) {
    throw Error{Errc::invalid_argument, std::string{otherwise}};
  }
}

TagType default_type(const Tag& tag, NumeralCoding coding) {
  switch (tag.area) {
    case Area::word:
      return tag.bit ? TagType::bit : TagType::uint16;
    case Area::numeral:
      return coding == NumeralCoding::bcd ? TagType::bcd32 : TagType::int32;
    case Area::string:
      return TagType::text;
    case Area::bit:
      return TagType::bit;
  }
  throw Error{Errc::invalid_argument, "no such area"};
}

void check_type(const Tag& tag, TagType usual) {
  if (tag.bit) {
    demand(tag.area == Area::word, "only a word has bits; leave `bit` empty");
    check_within("bit", *tag.bit, 0, layout::bits_per_word - 1);
    demand(tag.type == TagType::bit, "a tag with a `bit` has the type bit");
  } else if (tag.area == Area::word) {
    demand(tag.type != TagType::bit, "say which `bit` of the word it is");
  } else if (tag.type != usual &&
             !(traits_of(usual).is_number() && traits_of(*tag.type).is_number())) {
    throw Error{Errc::invalid_argument, fmt::format("a {} cannot have the type {}",
                                                    to_string(tag.area), to_string(*tag.type))};
  }
}

void check_own_value(const Tag& tag) {
  const bool is_whole = traits_of(*tag.type).is_whole();
  if (tag.role == TagRole::marker) {
    demand(is_whole, "a marker is a whole word or numeral, with a whole-number type");
  } else {
    demand(is_whole || tag.type == TagType::bit, "a heartbeat is a bit or a whole number");
  }
  demand(tag.decimals == 0 && !tag.min && !tag.max,
         "a marker or heartbeat has no `decimals`, `min` or `max`");
}

void check_role(const Tag& tag, Model model) {
  if (is_set_by_hmi(tag.role)) {
    check_own_value(tag);
  }
  if (!is_button(tag.role) || tag.bit) {
    return;
  }
  demand(ptlink::traits_of(model).wire.has(wire::grammar::bit_code),
         "a button is a `bit` of a word");
  demand(tag.area == Area::bit, "a button is in the area bit, or is a `bit` of a word");
}

void check_number_fields(const Tag& tag) {
  const TypeTraits& type = traits_of(*tag.type);
  check_within("decimals", tag.decimals, 0, max_decimals);
  demand(tag.decimals == 0 || type.is_whole(),
         "only whole-number types have `decimals`, which shift the point");
  demand(type.is_number() || (!tag.min && !tag.max), "only numbers have a `min` or a `max`");
  demand(std::isfinite(tag.min.value_or(0)) && std::isfinite(tag.max.value_or(0)),
         "`min` and `max` must be finite");
  demand(!tag.min || !tag.max || *tag.min <= *tag.max, "`min` is above `max`");
}

void check_length(const Tag& tag) {
  if (tag.type != TagType::text) {
    demand(!tag.length, "only text has a `length`");
    return;
  }
  demand(tag.length.has_value(), "text in words needs a `length`");
  const int one_frame = wire::max_frame_count(Area::word) * static_cast<int>(sizeof(std::uint16_t));
  check_within("length", *tag.length, 1, tag.area == Area::word ? one_frame : max_string_length);
}

}  // namespace

Tag completed(Tag tag, const HmiOptions& options) {
  const TagType usual = default_type(tag, options.areas.coding);
  tag.type = tag.type.value_or(usual);
  if (tag.area == Area::string && !tag.length) {
    tag.length = max_string_length;
  }
  check_type(tag, usual);
  check_role(tag, options.client.model);
  check_number_fields(tag);
  check_length(tag);
  check_range(options.client.model, tag.area, Access::write, tag.address, span_of(tag).count);
  return tag;
}

}  // namespace ptlink::hmi
