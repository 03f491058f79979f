#include "k7/sim/station.hpp"

#include <utility>

#include "k7/codec/fields.hpp"
#include "k7/codec/planned_request.hpp"

namespace ptlink::k7 {
namespace {

constexpr std::size_t max_name_size = 16;

/// 64 words, by the K7's manual.
constexpr std::size_t most_run_bytes = 128;

/// A K80S, version 1.0, in RUN.
constexpr Status::Bytes first_status{0, 0, 0, 0, 0x41, 0x10, 0, 0x01};

/// Thrown by whatever finds the request at fault.
struct Refused {
  PlcError code;
};

void require(bool condition, PlcError code) {
  if (!condition) {
    throw Refused{code};
  }
}

std::size_t take_count(std::string_view& body) {
  const std::size_t count = take_hex(body).value_or(0);
  require(count > 0, PlcError::bad_field);
  return count;
}

Address take_address(std::string_view& body) {
  const std::size_t size = take_count(body);
  require(size <= max_name_size, PlcError::name_too_long);
  const std::string_view name = take(body, size).value_or("");
  require(name.starts_with('%') && name.size() > 2, PlcError::bad_field);
  require(area_letters.find(name[1]) != std::string_view::npos, PlcError::bad_area);
  require(width_letters.find(name[2]) != std::string_view::npos, PlcError::bad_width);
  std::error_code error;
  const Address address = parse_address(name, error);
  require(error != Errc::invalid_argument, PlcError::bad_field);
  require(!error, PlcError::out_of_range);
  return address;
}

/// The item at `address`, with the value that follows if the request is a write.
Assignment take_item(const Opcode& opcode, const Address& address, std::string_view& body) {
  require(PlcMemory::holds(address), PlcError::out_of_range);
  if (opcode == read_blocks || opcode == read_run) {
    return {.address = address};
  }
  const auto value = take_hex(body, value_size(address.width));
  require(value.has_value(), PlcError::data_not_hex);
  require(*value <= max_value(address.width), PlcError::bad_field);
  return {.address = address, .value = *value};
}

std::vector<Assignment> take_blocks(const Opcode& opcode, std::string_view& body) {
  const std::size_t count = take_count(body);
  require(count <= max_blocks, PlcError::too_many_blocks);
  std::vector<Assignment> items;
  while (items.size() < count) {
    const Address address = take_address(body);
    require(items.empty() || address.width == items.front().address.width, PlcError::mixed_widths);
    items.push_back(take_item(opcode, address, body));
  }
  return items;
}

std::vector<Assignment> take_run(const Opcode& opcode, std::string_view& body) {
  const Address first = take_address(body);
  require(first.width != Width::bit, PlcError::bad_width);
  const std::size_t count = take_count(body);
  require(count * value_size(first.width) <= most_run_bytes, PlcError::too_much_data);
  std::vector<Assignment> items;
  while (items.size() < count) {
    items.push_back(take_item(opcode, advanced(first, static_cast<int>(items.size())), body));
  }
  return items;
}

/// The items of an RSS, RSB, WSS or WSB.
std::vector<Assignment> items_of(const Opcode& opcode, std::string_view body) {
  const bool in_blocks = opcode == read_blocks || opcode == write_blocks;
  auto items = in_blocks ? take_blocks(opcode, body) : take_run(opcode, body);
  require(body.empty(), PlcError::surplus_characters);
  return items;
}

std::size_t monitor_number(const Opcode& opcode, PlcError if_bad) {
  std::string_view digits{opcode.selector.data(), opcode.selector.size()};
  const std::size_t number = take_hex(digits).value_or(monitor_count);
  require(number < monitor_count, if_bad);
  return number;
}

}  // namespace

Message refusal(Message request, PlcError code) {
  request.kind = Message::Kind::nak;
  request.body = hex_field(static_cast<std::size_t>(code), nak_code_size);
  return request;
}

PlcStation::PlcStation(bool block_count) : block_count_{block_count}, status_{first_status} {}

Message PlcStation::answer(const Message& request) {
  try {
    Message reply = request;
    reply.kind = Message::Kind::ack;
    reply.body = run(request.opcode, request.body);
    return reply;
  } catch (const Refused& refused) {
    return refusal(request, refused.code);
  }
}

std::string PlcStation::run(const Opcode& opcode, std::string_view body) {
  if (opcode == read_blocks || opcode == read_run) {
    const std::string block_count = opcode == read_run && block_count_ ? hex_field(1) : "";
    return block_count +
           read({.in_blocks = opcode == read_blocks, .items = items_of(opcode, body)});
  }
  if (opcode == write_blocks || opcode == write_run) {
    write(items_of(opcode, body));
    return {};
  }
  if (opcode.command == register_monitor) {
    store_monitor(opcode, body);
    return {};
  }
  require(opcode.command == run_monitor || opcode == read_status, PlcError::bad_field);
  require(body.empty(), PlcError::surplus_characters);
  if (opcode.command == run_monitor) {
    return read_monitor(opcode);
  }
  std::string status;
  for (const std::uint8_t byte : status_) {
    status += hex_field(byte);
  }
  return status;
}

void PlcStation::write(const std::vector<Assignment>& items) {
  for (const Assignment& item : items) {
    require(item.address.area != Area::f, PlcError::bad_field);
  }
  for (const Assignment& item : items) {
    memory_.set(item.address, item.value);
  }
}

void PlcStation::store_monitor(const Opcode& opcode, std::string_view body) {
  const std::size_t number = monitor_number(opcode, PlcError::bad_monitor_to_register);
  const std::string_view inner = take(body, to_string(opcode).size()).value_or("");
  const bool in_blocks = inner == to_string(read_blocks);
  require(in_blocks || inner == to_string(read_run), PlcError::bad_field);
  monitors_.at(number) = Selection{.in_blocks = in_blocks,
                                   .items = items_of(in_blocks ? read_blocks : read_run, body)};
}

std::string PlcStation::read_monitor(const Opcode& opcode) const {
  const auto& monitor = monitors_.at(monitor_number(opcode, PlcError::bad_monitor_to_run));
  require(monitor.has_value(), PlcError::monitor_not_registered);
  return read(*monitor);
}

std::string PlcStation::read(const Selection& selection) const {
  const std::size_t size = value_size(selection.items.front().address.width);
  std::string body = hex_field(selection.items.size() * (selection.in_blocks ? 1 : size));
  for (const Assignment& item : selection.items) {
    if (selection.in_blocks) {
      body += hex_field(size);
    }
    body += hex_field(memory_.get(item.address), size);
  }
  return body;
}

}  // namespace ptlink::k7
