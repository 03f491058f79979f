#include "hmi/tags/memory.hpp"

#include <climits>
#include <span>

#include "base/overloaded.hpp"
#include "hmi/tags/types.hpp"
#include "memory_link/codec/model_traits.hpp"
#include "panel/layout.hpp"

namespace ptlink::hmi {
namespace {

constexpr int bytes_per_word = 2;

Raw cell_of(std::uint16_t word) {
  return {.number = word};
}

Raw cell_of(Numeral numeral) {
  return {.number = numeral.raw};
}

Raw cell_of(bool bit) {
  return {.number = bit ? 1U : 0U};
}

Raw cell_of(const std::string& bytes) {
  return {.text = std::string{trim_padding(bytes)}};
}

template <typename Item>
Block block_from(Area area, int first, const std::vector<Item>& items) {
  Block block{.area = area, .first = first};
  block.cells.reserve(items.size());
  for (const Item& item : items) {
    block.cells.push_back(cell_of(item));
  }
  return block;
}

// Between the terminal's order and the one with the earlier character in the high byte.
std::uint16_t reordered(std::uint32_t word, ByteOrder order) {
  const bool swap = order == ByteOrder::low_first;
  return static_cast<std::uint16_t>(swap ? word << CHAR_BIT | word >> CHAR_BIT : word);
}

Raw text_in(std::span<const Raw> words, int length, const HmiOptions& options) {
  std::string bytes;
  for (const Raw& cell : words) {
    const std::uint16_t word = reordered(cell.number, options.byte_order);
    bytes += static_cast<char>(word >> CHAR_BIT);
    bytes += static_cast<char>(word);
  }
  bytes.resize(static_cast<std::size_t>(length));
  return cell_of(ends_at_nul(options.client.model) ? bytes.substr(0, bytes.find('\0')) : bytes);
}

std::vector<std::uint16_t> words_for(const Tag& tag, const Raw& raw, const HmiOptions& options) {
  const auto count = static_cast<std::size_t>(span_of(tag).count);
  std::vector<std::uint16_t> words;
  if (tag.type != TagType::text) {
    words = {static_cast<std::uint16_t>(raw.number),
             static_cast<std::uint16_t>(raw.number >> layout::bits_per_word)};
    words.resize(count);
    return words;
  }
  std::string bytes = raw.text;
  bytes.resize(count * bytes_per_word, ptlink::traits_of(options.client.model).text_padding);
  for (std::size_t index = 0; index < bytes.size(); index += bytes_per_word) {
    const std::uint32_t earlier = static_cast<unsigned char>(bytes[index]);
    const std::uint32_t later = static_cast<unsigned char>(bytes[index + 1]);
    words.push_back(reordered(earlier << CHAR_BIT | later, options.byte_order));
  }
  return words;
}

void join_words(WriteWords& write, const WriteWords& next) {
  if (write.op == WordOp::bit_or) {
    write.values.front() |= next.values.front();
  } else if (write.op == WordOp::bit_and) {
    write.values.front() &= next.values.front();
  } else {
    write.values.insert(write.values.end(), next.values.begin(), next.values.end());
  }
}

}  // namespace

Span span_of(const Tag& tag) {
  if (tag.area != Area::word) {
    return {tag.area, tag.address, 1};
  }
  const int words =
      tag.type == TagType::text ? (*tag.length + 1) / bytes_per_word : traits_of(*tag.type).words;
  return {tag.area, tag.address, words};
}

AnyCommand read_of(Span span) {
  switch (span.area) {
    case Area::numeral:
      return ReadNumerals{.first = span.first, .count = span.count};
    case Area::string:
      return ReadRawStrings{.first = span.first, .count = span.count};
    case Area::bit:
      return ReadBits{.first = span.first, .count = span.count};
    default:
      return ReadWords{.first = span.first, .count = span.count};
  }
}

Block block_of(Span span, const Reply& reply) {
  const Overloaded convert{[span]<typename Item>(const std::vector<Item>& items) {
                             return block_from(span.area, span.first, items);
                           },
                           [span](const auto& /*no cells*/) {
                             return Block{.area = span.area, .first = span.first};
                           }};
  return std::visit(convert, reply);
}

std::optional<Block> block_of(const Event& event) {
  using Result = std::optional<Block>;
  const Overloaded convert{[](const TouchEvent& touch) -> Result {
                             return Block{Area::word, touch.word, {cell_of(touch.value)}};
                           },
                           [](const NumeralEvent& entry) -> Result {
                             return Block{Area::numeral, entry.entry, {cell_of(entry.value)}};
                           },
                           [](const StringEvent& entry) -> Result {
                             return Block{Area::string, entry.entry, {cell_of(entry.bytes)}};
                           },
                           [](const BitEvent& bit) -> Result {
                             return Block{Area::bit, bit.entry, {cell_of(bit.value)}};
                           },
                           [](const MemoryEvent& memory) -> Result {
                             return block_from(Area::word, memory.first, memory.values);
                           },
                           [](const auto& /*other*/) -> Result {
                             return std::nullopt;
                           }};
  return std::visit(convert, event);
}

std::optional<Raw> extract(const Tag& tag, const Block& block, const HmiOptions& options) {
  const Span span = span_of(tag);
  if (span.area != block.area || span.first < block.first || span.end() > block.span().end()) {
    return std::nullopt;
  }
  const std::span<const Raw> cells = std::span{block.cells}.subspan(
      static_cast<std::size_t>(span.first - block.first), static_cast<std::size_t>(span.count));
  if (tag.bit) {
    return cell_of((cells[0].number & layout::mask_of(*tag.bit)) != 0);
  }
  if (tag.area == Area::word && tag.type == TagType::text) {
    return text_in(cells, *tag.length, options);
  }
  if (cells.size() > 1) {
    return Raw{.number = cells[0].number | cells[1].number << layout::bits_per_word};
  }
  return cells[0];
}

AnyWrite write_of(const Tag& tag, const Raw& raw, const HmiOptions& options) {
  if (tag.bit) {
    return layout::change_bits(tag.address, layout::mask_of(*tag.bit), raw.number != 0);
  }
  switch (tag.area) {
    case Area::numeral:
      return WriteNumerals{.first = tag.address, .values = {Numeral{raw.number}}};
    case Area::string:
      return WriteRawString{.entry = tag.address, .bytes = raw.text, .length = *tag.length};
    case Area::bit:
      return WriteBits{.first = tag.address, .values = {raw.number != 0}};
    default:
      return WriteWords{.first = tag.address, .values = words_for(tag, raw, options)};
  }
}

void join(AnyWrite& write, const AnyWrite& next) {
  if (auto* const words = std::get_if<WriteWords>(&write)) {
    join_words(*words, std::get<WriteWords>(next));
  } else if (auto* const numerals = std::get_if<WriteNumerals>(&write)) {
    numerals->values.push_back(std::get<WriteNumerals>(next).values.front());
  } else {
    std::get<WriteBits>(write).values.push_back(std::get<WriteBits>(next).values.front());
  }
}

}  // namespace ptlink::hmi
