#include "reliability/items.hpp"

#include <fmt/format.h>

#include "base/overloaded.hpp"

namespace ptlink::test {
namespace {

Item item_of(Area area, int address, std::uint32_t number) {
  return {.space = static_cast<Space>(area), .address = address, .number = number};
}

Item item_of(Area area, int address, Numeral numeral) {
  return item_of(area, address, numeral.raw);
}

Item item_of(Area area, int address, const std::string& text) {
  return {.space = static_cast<Space>(area), .address = address, .text = text};
}

Item comment_item(std::string_view text) {
  return {.space = Space::comment, .text = std::string{trim_padding(text)}};
}

template <typename Values>
Items items_from(Area area, int first, const Values& values, WordOp op = WordOp::overwrite) {
  Items items;
  for (const auto& value : values) {
    items.push_back(item_of(area, first++, value));
    items.back().op = op;
  }
  return items;
}

Items filled(Area area, const wire::Range& range, std::uint32_t number) {
  Items items;
  for (int address = range.first; address <= range.last; ++address) {
    items.push_back(area == Area::string ? item_of(area, address, std::string(40, ' '))
                                         : item_of(area, address, number));
  }
  return items;
}

Item held_item(const sim::Terminal& terminal, Area area, int address) {
  switch (area) {
    case Area::word:
      return item_of(area, address, terminal.word(address));
    case Area::numeral:
      return item_of(area, address, terminal.numeral(address));
    case Area::string:
      return item_of(area, address, terminal.raw_string(address));
    default:
      return item_of(area, address, terminal.bit(address) ? 1U : 0U);
  }
}

}  // namespace

Items changes_of(const AnyCommand& command) {
  const Overloaded changes{
      [](const WriteWords& write) {
        return items_from(Area::word, write.first, write.values, write.op);
      },
      [](const WriteNumerals& write) {
        return items_from(Area::numeral, write.first, write.values);
      },
      [](const WriteBits& write) { return items_from(Area::bit, write.first, write.values); },
      [](const WriteRawString& write) {
        std::string padded = write.bytes;
        padded.resize(static_cast<std::size_t>(write.length), ' ');
        return Items{item_of(Area::string, write.entry, padded)};
      },
      [](const FillWords& fill) {
        return filled(Area::word, {fill.first, fill.last}, fill.value);
      },
      [](const FillBits& fill) {
        return filled(Area::bit, {fill.first, fill.last}, fill.value ? 1 : 0);
      },
      [](const Clear& clear) {
        return filled(clear.area, {clear.first, clear.last}, 0);
      },
      [](const EnterTransmitMode& /*enter*/) { return Items{{.space = Space::transmit_mode}}; },
      [](const auto& /*other*/) {
        return Items{};
      }};

  const auto* batch = std::get_if<WriteBatch>(&command);
  if (batch == nullptr) {
    return std::visit(changes, command);
  }
  Items items;
  for (const AnyWrite& write : batch->writes) {
    const Items more = std::visit(changes, write);
    items.insert(items.end(), more.begin(), more.end());
  }
  return items;
}

Items changes_of(const wire::Request& request) {
  const Overloaded changes{
      [](const wire::Write& write) {
        return items_from(write.area, write.first, write.values, write.op);
      },
      [](const wire::WriteText& write) {
        return Items{item_of(Area::string, write.entry, write.bytes)};
      },
      [](const wire::Fill& fill) { return filled(fill.area, fill.range, fill.value); },
      [](const wire::Clear& clear) {
        const wire::Range all{0, writable_count(Model::nt31, clear.area) - 1};
        return filled(clear.area, clear.range.value_or(all), 0);
      },
      [](wire::Control control) {
        return control == wire::Control::transmit_mode ? Items{{.space = Space::transmit_mode}}
                                                       : Items{};
      },
      [](const wire::Read& /*read*/) {
        return Items{};
      }};
  return std::visit(changes, request);
}

Items holdings_of(const sim::Terminal& terminal, const wire::Request& request) {
  Items items;
  if (const auto* read = std::get_if<wire::Read>(&request)) {
    for (int address = read->first; address < read->first + read->count; ++address) {
      items.push_back(held_item(terminal, read->area, address));
    }
  } else if (request == wire::Request{wire::Control::read_comment}) {
    items.push_back(comment_item(sim::TerminalOptions{}.comment));
  } else if (request == wire::Request{wire::Control::ping}) {
    items.push_back({.space = Space::ping});
  }
  return items;
}

Items claims_of(const wire::Message& message) {
  const Overloaded claims{
      [](const wire::Data& data) { return items_from(data.area, data.first, data.values); },
      [](const wire::Text& text) { return Items{item_of(Area::string, text.entry, text.bytes)}; },
      [](const wire::Comment& comment) {
        return Items{comment_item(decode_text(comment.bytes, Charset::latin1))};
      },
      [](const auto& /*other*/) {
        return Items{};
      }};
  return std::visit(claims, message);
}

Items claims_of(const AnyCommand& command, const detail::MemoryLink::Reply& reply) {
  const auto values = [&reply]<typename Read>(Area area, const Read& read) {
    return items_from(area, read.first, std::get<typename Read::Result>(reply));
  };
  const Overloaded claims{[&](const ReadWords& read) { return values(Area::word, read); },
                          [&](const ReadNumerals& read) { return values(Area::numeral, read); },
                          [&](const ReadRawStrings& read) { return values(Area::string, read); },
                          [&](const ReadBits& read) { return values(Area::bit, read); },
                          [&](const ReadComment& /*read*/) {
                            return Items{comment_item(std::get<std::string>(reply))};
                          },
                          [](const Ping& /*ping*/) { return Items{{.space = Space::ping}}; },
                          [](const auto& /*other*/) {
                            return Items{};
                          }};
  return std::visit(claims, command);
}

int read_count_of(const AnyCommand& command) {
  return std::visit(
      []<typename Command>(const Command& content) {
        if constexpr (requires { content.count; }) {
          return content.count;
        } else {
          return std::is_same_v<Command, Ping> || std::is_same_v<Command, ReadComment> ? 1 : 0;
        }
      },
      command);
}

bool is_verified(const AnyCommand& command) {
  return std::visit(
      [](const auto& content) {
        if constexpr (requires { content.verify; }) {
          return content.verify;
        } else {
          return false;
        }
      },
      command);
}

std::string to_string(const Item& item) {
  return fmt::format("space {} address {} op {} value {:X} \"{}\"", static_cast<int>(item.space),
                     item.address, static_cast<int>(item.op), item.number, escape_bytes(item.text));
}

}  // namespace ptlink::test
