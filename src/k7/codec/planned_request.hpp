#pragma once

// Commands cut into requests, and the bodies of their replies.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include <ptlink/k7/commands.hpp>

#include "k7/codec/frame.hpp"
#include "k7/codec/items.hpp"

namespace ptlink::k7 {

/// The most addresses in one RSS or WSS.
inline constexpr int max_blocks = 16;

/// How the body of an ACK holds its values.
enum class Layout {
  empty,
  blocks,  ///< A count, and then a size before each value.
  run,     ///< Perhaps a block count of 01, then one size for all values.
  bare,    ///< The values alone.
};

/// One request, and what its reply must look like.
struct PlannedRequest {
  Opcode opcode{};
  std::string body{};
  Layout layout = Layout::empty;
  Width width = Width::word;
  int items = 0;  ///< How many of the command's items it reads or writes.

  bool operator==(const PlannedRequest&) const = default;
};

/// The longest request that starts with item `done` of a checked command. For a `Monitor`, this is
/// the read to register.
PlannedRequest next_request(const AnyCommand& command, int done);

/// Stores `read` in the PLC as monitor `number`.
PlannedRequest registration(int number, const PlannedRequest& read);
/// Runs what `registration` stored.
PlannedRequest execution(int number, const PlannedRequest& read);

/// The first address that a checked command reads or writes, if it has any.
std::optional<Address> first_address(const AnyCommand& command);

/// An `RSS` that reads `address` that many times, and an `RSB` of words from the same area.
PlannedRequest block_fence(const Address& address, int blocks);
PlannedRequest run_fence(const Address& address);

/// The size of the longest frame that can answer.
std::size_t max_reply_size(const PlannedRequest& request);

/// The values in the body of an ACK, or nothing unless it has just the shape that was asked for.
std::optional<Values> decode_values(const PlannedRequest& request, std::string_view body);

Status decode_status(const Status::Bytes& bytes);

}  // namespace ptlink::k7
