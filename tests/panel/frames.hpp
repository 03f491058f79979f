#pragma once

// Commands as the frames that they become.

#include <stdexcept>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include <ptlink/protocol/codec.hpp>
#include <ptlink/protocol/commands.hpp>
#include <ptlink/protocol/error.hpp>

#include "base/overloaded.hpp"
#include "support/errors.hpp"

namespace ptlink::test {

/// The request of a write that fits one frame. The encoder throws for one that does not.
inline wire::Request request_of(const AnyWrite& write, Model model = Model::nt31) {
  const auto list = [](Area area, const auto& command, auto to_number) {
    wire::Write request{.area = area, .first = command.first};
    for (const auto value : command.values) {
      request.values.push_back(to_number(value));
    }
    return request;
  };
  const Overloaded convert{
      [&](const WriteWords& words) -> wire::Request {
        wire::Write request = list(Area::word, words, [](std::uint16_t word) { return word; });
        request.op = words.op;
        return request;
      },
      [&](const WriteNumerals& numerals) -> wire::Request {
        return list(Area::numeral, numerals, [](Numeral numeral) { return numeral.raw; });
      },
      [&](const WriteBits& bits) -> wire::Request {
        return list(Area::bit, bits, [](bool bit) { return bit ? 1U : 0U; });
      },
      [](const WriteRawString& text) -> wire::Request {
        std::string bytes = text.bytes;
        bytes.resize(static_cast<std::size_t>(text.length), ' ');
        return wire::WriteText{.entry = text.entry, .bytes = bytes};
      },
      [](const FillWords& fill) -> wire::Request {
        return wire::Fill{.range = {fill.first, fill.last}, .value = fill.value};
      },
      [](const FillBits& fill) -> wire::Request {
        return wire::Fill{
            {fill.first, fill.last}, static_cast<std::uint16_t>(fill.value), Area::bit};
      },
      [model](const Clear& clear) -> wire::Request {
        if (model == Model::ns) {
          return wire::Fill{.range = {clear.first, clear.last}, .area = clear.area};
        }
        return wire::Clear{.area = clear.area, .range = wire::Range{clear.first, clear.last}};
      },
      [](const WriteString& /*text*/) -> wire::Request {
        throw std::logic_error{"the panel layer writes only raw strings"};
      }};
  return std::visit(convert, write);
}

using Frames = std::vector<std::string>;

/// Each frame between its ESC and CR, with no checksum.
inline Frames frames_of(const WriteBatch& batch, Model model = Model::nt31) {
  Frames frames;
  for (const AnyWrite& write : batch.writes) {
    const wire::Frame frame =
        wire::encode_request(request_of(write, model), {.model = model}, {.checksum = false});
    frames.emplace_back(frame.bytes().substr(1, frame.size - 2));
  }
  return frames;
}

inline Frames frames_of(const AnyWrite& write) {
  return frames_of(WriteBatch{.writes = {write}});
}

}  // namespace ptlink::test

/// Expects `expression` to throw an `Error` with `cause`, whose message holds `text`.
#define EXPECT_REFUSED(expression, cause, text)                           \
  do {                                                                    \
    const ptlink::Error refusal =                                         \
        ptlink::test::error_from([&] { static_cast<void>(expression); }); \
    EXPECT_EQ(refusal.code(), cause);                                     \
    EXPECT_THAT(refusal.what(), testing::HasSubstr(text));                \
  } while (false)
