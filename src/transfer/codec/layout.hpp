#pragma once

// How items and records lie in frames and files. Client and simulator both build on it, so it is
// all inline: a shared library need not export it.

#include <algorithm>
#include <array>
#include <chrono>
#include <climits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>
#include <ptlink/transfer/codec.hpp>

#include "base/ascii.hpp"

namespace ptlink::transfer {

/// The terminal's patience after `x` and inside a command, and between commands.
inline constexpr std::chrono::seconds command_limit{5};
inline constexpr std::chrono::seconds idle_limit{60};

inline constexpr std::string_view enter_frame = "\x1Bx";

/// The tables come last: only they can change by themselves, and so stop a restore.
inline constexpr std::array data_kinds{ItemKind::marks, ItemKind::system_memory,
                                       ItemKind::memory_tables};

/// `kind` is one of `data_kinds`.
inline wire::DataType data_type(ItemKind kind) {
  switch (kind) {
    case ItemKind::memory_tables:
      return wire::DataType::memory_tables;
    case ItemKind::marks:
      return wire::DataType::marks;
    default:
      return wire::DataType::system_memory;
  }
}

inline wire::DataType data_type(HistoryOrder order) {
  return order == HistoryOrder::time ? wire::DataType::history_by_time
                                     : wire::DataType::history_by_frequency;
}

/// Nothing for a history, which is no item.
inline std::optional<ItemKind> item_kind(wire::DataType type) {
  for (const ItemKind kind : data_kinds) {
    if (data_type(kind) == type) {
      return kind;
    }
  }
  return std::nullopt;
}

inline void check_screen_number(int number, Model model) {
  if (number < 1 || number > last_screen(model)) {
    throw Error{Errc::out_of_range, fmt::format("screen {}: the {} has screens 1 to {}", number,
                                                to_string(model), last_screen(model))};
  }
}

/// The count of bytes on the wire, which is even.
constexpr std::size_t padded_size(std::size_t size) {
  return size + size % 2;
}

inline Bytes padded(Bytes bytes) {
  bytes.resize(padded_size(bytes.size()));
  return bytes;
}

inline wire::Message announcement(const Item& item, Model model) {
  if (item.kind == ItemKind::screen) {
    return wire::AnnounceScreen{.model = model, .number = item.number, .length = item.bytes.size()};
  }
  return wire::AnnounceData{.type = data_type(item.kind)};
}

inline std::vector<wire::Packet> packets(std::span<const std::uint8_t> bytes) {
  std::vector<wire::Packet> result;
  while (!bytes.empty()) {
    const auto part = bytes.first(std::min(bytes.size(), wire::max_packet_size));
    result.push_back({.bytes = padded({part.begin(), part.end()})});
    bytes = bytes.subspan(part.size());
  }
  return result;
}

inline std::string to_hex(std::span<const std::uint8_t> bytes) {
  std::string text;
  text.reserve(2 * bytes.size());
  for (const unsigned byte : bytes) {
    text += ascii::hex_digits[byte >> ascii::bits_per_digit];
    text += ascii::hex_digits[byte & ascii::digit_mask];
  }
  return text;
}

/// Nothing unless `text` is pairs of upper-case hex digits.
inline std::optional<Bytes> from_hex(std::string_view text) {
  Bytes bytes;
  bytes.reserve(text.size() / 2);
  for (; text.size() >= 2; text.remove_prefix(2)) {
    const auto byte = ascii::parse_hex(text.substr(0, 2));
    if (!byte) {
      return std::nullopt;
    }
    bytes.push_back(static_cast<std::uint8_t>(*byte));
  }
  return text.empty() ? std::optional{std::move(bytes)} : std::nullopt;
}

/// A history record is a screen number of two bytes, a count of one, and the message.
inline constexpr std::size_t record_message_offset = 3;
inline constexpr std::size_t record_size = record_message_offset + HistoryRecord::message_size;

inline Bytes encode_record(const HistoryRecord& record) {
  Bytes bytes(record_size, ' ');
  bytes[0] = static_cast<std::uint8_t>(record.screen >> CHAR_BIT);
  bytes[1] = static_cast<std::uint8_t>(record.screen);
  bytes[2] = static_cast<std::uint8_t>(record.count);
  std::ranges::copy(record.message.substr(0, HistoryRecord::message_size),
                    bytes.begin() + record_message_offset);
  return padded(std::move(bytes));
}

/// `bytes` has at least `record_size` bytes.
inline HistoryRecord decode_record(std::span<const std::uint8_t> bytes) {
  const auto message = bytes.subspan(record_message_offset, HistoryRecord::message_size);
  return {.screen = (bytes[0] << CHAR_BIT) | bytes[1],
          .count = bytes[2],
          .message = {message.begin(), message.end()}};
}

constexpr Model other_than(Model model) {
  return model == Model::nt20m ? Model::nt600m : Model::nt20m;
}

}  // namespace ptlink::transfer
