#include "cli/nt/typed_cells.hpp"

#include <variant>

#include <ptlink/protocol/text.hpp>

#include "cli/tags/tag_options.hpp"
#include "cli/tags/tag_values.hpp"
#include "hmi/tags/coding.hpp"
#include "hmi/tags/memory.hpp"
#include "hmi/tags/tag_file.hpp"
#include "hmi/tags/tag_table.hpp"
#include "hmi/tags/types.hpp"

namespace ptlink::cli {

void add_type_options(Command& command, TypeArguments& arguments) {
  Binding type = choice(arguments.type, hmi::type_choices());
  type.placeholder = "TYPE";
  command
      .option("--type", type,
              list_alternatives(hmi::type_choices().names()) +
                  ". In words, 32 bits take two, the low half first, and text takes --length bytes")
      .option("--decimals", integer("N", arguments.decimals, 0, hmi::max_decimals),
              "Shift the point: with 1, the terminal holds 23.7 as 237");
}

TypedCells::TypedCells(const Context& context, Area area, const TypeArguments& arguments)
    : options_{hmi_options(context)},
      tag_{.area = area, .type = arguments.type, .decimals = arguments.decimals.value_or(0)} {
  const Settings& settings = context.settings();
  if (area == Area::word && tag_.type == TagType::bit) {
    throw BadInput{"--type bit is for the bit table; for a bit of a word, use a tag or --op"};
  }
  if (area == Area::word && tag_.type == TagType::text && !settings.string_length) {
    throw BadInput{"text in words needs --length, in bytes"};
  }
  if (tag_.type == TagType::text) {
    tag_.length = settings.string_length;
  }
  if (area == Area::numeral && !tag_.type) {
    tag_.type = numeral_tag_type(settings.numerals);
  }
  tag_ = hmi::completed(tag_, options_);
}

int TypedCells::width() const {
  return hmi::span_of(tag_).count;
}

TagValue TypedCells::value_in(std::span<const Cell> cells) const {
  hmi::Block block{.area = tag_.area};
  for (const Cell& cell : cells) {
    block.cells.push_back({.number = cell.bits, .text = std::string{trim_padding(cell.bytes)}});
  }
  const std::optional<hmi::Raw> raw = hmi::extract(tag_, block, options_);
  return raw ? hmi::decode(tag_, *raw, options_.client.charset) : TagValue{};
}

AnyCommand TypedCells::write(int first, const std::vector<std::string>& values, bool verify) const {
  WriteBatch batch;
  Tag tag = tag_;
  tag.address = first;
  for (const std::string& text : values) {
    tag.name = describe_range(tag.area, tag.address, width());
    const TagValue value = parse_tag_value(tag, text);
    const AnyWrite next = hmi::write_of(tag, hmi::encode(tag, value, options_), options_);
    // Each text keeps a frame of its own, so that none is split.
    if (batch.writes.empty() || tag.type == TagType::text) {
      batch.append(next);
    } else {
      hmi::join(batch.writes.back(), next);
    }
    tag.address += width();
  }
  for (AnyWrite& each : batch.writes) {
    std::visit([verify](auto& chosen) { chosen.verify = verify; }, each);
  }
  return batch;
}

}  // namespace ptlink::cli
