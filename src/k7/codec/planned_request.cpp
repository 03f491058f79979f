#include "k7/codec/planned_request.hpp"

#include <algorithm>
#include <span>

#include "base/overloaded.hpp"
#include "k7/codec/fields.hpp"

namespace ptlink::k7 {
namespace {

constexpr std::size_t max_body_size = max_frame_size - envelope_size;

/// 60 words: the most that every model takes in one RSB or WSB, and that fits the reply to an RSB.
constexpr std::size_t max_run_bytes = 120;

std::string name_field(const Address& address) {
  const std::string name = wire_name(address);
  return hex_field(name.size()) + name;
}

std::string value_field(const Assignment& item) {
  return hex_field(item.value, value_size(item.address.width));
}

/// RSB and WSB take no bits, and for a single item the manuals agree on RSS alone.
bool suits_a_run(const Address& first, int count) {
  return first.width != Width::bit && count > 1;
}

/// As many of `count` items as an RSS or WSS holds. `item_at` gives each; a read ignores its value.
PlannedRequest in_blocks(const Opcode& opcode, int count, const auto& item_at) {
  const bool writes = opcode == write_blocks;
  PlannedRequest request{.opcode = opcode,
                         .layout = writes ? Layout::empty : Layout::blocks,
                         .width = item_at(0).address.width};
  std::string blocks;
  for (; request.items < std::min(count, max_blocks); ++request.items) {
    const Assignment item = item_at(request.items);
    const std::string block = name_field(item.address) + (writes ? value_field(item) : "");
    if (item.address.width != request.width ||
        digits_per_byte + blocks.size() + block.size() > max_body_size) {
      break;
    }
    blocks += block;
  }
  request.body = hex_field(static_cast<std::size_t>(request.items)) + blocks;
  return request;
}

PlannedRequest part_of(const Read& read, int done) {
  const Address first = advanced(read.first, done);
  const int left = read.count - done;
  if (!suits_a_run(first, left)) {
    return in_blocks(read_blocks, left,
                     [&](int item) { return Assignment{.address = advanced(first, item)}; });
  }
  const std::size_t count =
      std::min(static_cast<std::size_t>(left), max_run_bytes / value_size(first.width));
  return {.opcode = read_run,
          .body = name_field(first) + hex_field(count),
          .layout = Layout::run,
          .width = first.width,
          .items = static_cast<int>(count)};
}

PlannedRequest part_of(const ReadList& read, int done) {
  const auto left = std::span{read.addresses}.subspan(static_cast<std::size_t>(done));
  return in_blocks(read_blocks, static_cast<int>(left.size()), [&](int item) {
    return Assignment{.address = left[static_cast<std::size_t>(item)]};
  });
}

PlannedRequest part_of(const Write& write, int done) {
  const Address first = advanced(write.first, done);
  const auto left = std::span{write.values}.subspan(static_cast<std::size_t>(done));
  if (!suits_a_run(first, static_cast<int>(left.size()))) {
    return in_blocks(write_blocks, static_cast<int>(left.size()), [&](int item) {
      return Assignment{.address = advanced(first, item),
                        .value = left[static_cast<std::size_t>(item)]};
    });
  }
  std::string body = name_field(first);
  const std::size_t room = (max_body_size - body.size() - digits_per_byte) / digits_per_byte;
  const std::size_t count =
      std::min(left.size(), std::min(room, max_run_bytes) / value_size(first.width));
  body += hex_field(count);
  for (const std::uint16_t value : left.first(count)) {
    body += hex_field(value, value_size(first.width));
  }
  return {
      .opcode = write_run, .body = body, .width = first.width, .items = static_cast<int>(count)};
}

PlannedRequest part_of(const WriteList& write, int done) {
  const auto left = std::span{write.items}.subspan(static_cast<std::size_t>(done));
  return in_blocks(write_blocks, static_cast<int>(left.size()),
                   [&](int item) { return left[static_cast<std::size_t>(item)]; });
}

PlannedRequest part_of(const Monitor& monitor, int done) {
  return std::visit([&](const auto& read) { return part_of(read, done); }, monitor.read);
}

PlannedRequest part_of(const ReadStatus& /*read*/, int /*done*/) {
  return {
      .opcode = read_status, .layout = Layout::bare, .width = Width::byte, .items = Status::size};
}

std::size_t data_size(const PlannedRequest& request) {
  return static_cast<std::size_t>(request.items) * value_size(request.width);
}

/// Takes what comes before the first value, and returns whether it is right.
bool take_preamble(const PlannedRequest& request, std::string_view& body) {
  if (request.layout == Layout::blocks) {
    return take_hex(body) == request.items;
  }
  if (request.layout == Layout::run) {
    // Only the length tells: a size of one byte looks just like the block count.
    const bool has_block_count = body.size() > (1 + data_size(request)) * digits_per_byte;
    return (!has_block_count || take_hex(body) == 1) && take_hex(body) == data_size(request);
  }
  return true;
}

}  // namespace

PlannedRequest next_request(const AnyCommand& command, int done) {
  return std::visit([&](const auto& given) { return part_of(given, done); }, command);
}

PlannedRequest registration(int number, const PlannedRequest& read) {
  return {.opcode = monitor_opcode(register_monitor, number),
          .body = to_string(read.opcode) + read.body};
}

PlannedRequest execution(int number, const PlannedRequest& read) {
  return {.opcode = monitor_opcode(run_monitor, number),
          .layout = read.layout,
          .width = read.width,
          .items = read.items};
}

std::optional<Address> first_address(const AnyCommand& command) {
  using Result = std::optional<Address>;
  const Overloaded first{
      [](const ReadList& read) -> Result { return read.addresses.front(); },
      [](const WriteList& write) -> Result { return write.items.front().address; },
      [](const ReadStatus& /*read*/) -> Result { return std::nullopt; },
      [](const Monitor& monitor) {
        return std::visit([](const auto& read) { return first_address(read); }, monitor.read);
      },
      [](const auto& run) -> Result {
        return run.first;
      }};
  return std::visit(first, command);
}

PlannedRequest block_fence(const Address& address, int blocks) {
  return in_blocks(read_blocks, blocks,
                   [&](int /*item*/) { return Assignment{.address = address}; });
}

PlannedRequest run_fence(const Address& address) {
  return part_of(Read{.first = {.area = address.area}, .count = 2}, 0);
}

std::size_t max_reply_size(const PlannedRequest& request) {
  std::size_t bytes = 0;
  switch (request.layout) {
    case Layout::blocks:
      bytes = 1 + static_cast<std::size_t>(request.items) + data_size(request);
      break;
    case Layout::run:
      bytes = 2 + data_size(request);
      break;
    case Layout::bare:
      bytes = data_size(request);
      break;
    case Layout::empty:
      break;
  }
  return envelope_size + std::max(bytes, nak_code_size) * digits_per_byte;
}

std::optional<Values> decode_values(const PlannedRequest& request, std::string_view body) {
  if (!take_preamble(request, body)) {
    return std::nullopt;
  }
  const std::size_t size = value_size(request.width);
  Values values;
  while (request.layout != Layout::empty && std::ssize(values) < request.items) {
    if (request.layout == Layout::blocks && take_hex(body) != size) {
      return std::nullopt;
    }
    const auto value = take_hex(body, size);
    if (!value || *value > max_value(request.width)) {
      return std::nullopt;
    }
    values.push_back(*value);
  }
  if (!body.empty()) {
    return std::nullopt;
  }
  return values;
}

}  // namespace ptlink::k7
