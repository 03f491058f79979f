#include "k7/codec/commands.hpp"

#include <cstdint>

#include <fmt/format.h>

#include <ptlink/k7/options.hpp>
#include <ptlink/protocol/error.hpp>

#include "base/overloaded.hpp"
#include "k7/codec/items.hpp"
#include "k7/codec/planned_request.hpp"

namespace ptlink::k7 {
namespace {

/// Calls `visitor` with the command, or with the read inside a monitor.
auto visit_plain(const auto& visitor, const AnyCommand& command) {
  return std::visit(
      Overloaded{[&](const Monitor& monitor) { return std::visit(visitor, monitor.read); },
                 [&](const auto& plain) {
                   return visitor(plain);
                 }},
      command);
}

std::int64_t count_of(const AnyCommand& command) {
  return visit_plain(
      Overloaded{[](const Read& read) -> std::int64_t { return read.count; },
                 [](const ReadList& read) -> std::int64_t { return std::ssize(read.addresses); },
                 [](const Write& write) -> std::int64_t { return std::ssize(write.values); },
                 [](const WriteList& write) -> std::int64_t { return std::ssize(write.items); },
                 [](const ReadStatus&) -> std::int64_t {
                   return Status::size;
                 }},
      command);
}

void check_list_size(std::int64_t size) {
  if (size < 1 || size > Address::max_index) {
    throw Error{Errc::out_of_range,
                fmt::format("the list must have 1 to {} items, not {}", Address::max_index, size)};
  }
}

void check_fields(const Read& read) {
  check_items(read.first, read.count);
}

void check_fields(const ReadList& read) {
  check_list_size(std::ssize(read.addresses));
  for (const Address& address : read.addresses) {
    check_items(address, 1);
  }
}

void check_fields(const Write& write) {
  check_items(write.first, std::ssize(write.values));
  int offset = 0;
  for (const std::uint16_t value : write.values) {
    check_value(advanced(write.first, offset++), value);
  }
}

void check_fields(const WriteList& write) {
  check_list_size(std::ssize(write.items));
  for (const Assignment& item : write.items) {
    check_items(item.address, 1);
    check_value(item.address, item.value);
  }
}

void check_fields(const ReadStatus& /*read*/) {}

void check_monitor_numbers(const AnyCommand& command, int first) {
  if (first < 0 || first >= monitor_count) {
    throw Error{Errc::out_of_range, fmt::format("there is no monitor {}: they run from 0 to {}",
                                                first, monitor_count - 1)};
  }
  const int count = item_count(command);
  int held = 0;
  for (int number = first; number < monitor_count && held < count; ++number) {
    held += next_request(command, held).items;
  }
  if (held < count) {
    throw Error{Errc::out_of_range,
                fmt::format("monitors {} to {} hold only {} of the {} items: each takes 60 words "
                            "in a row, or 16 addresses of one width",
                            first, monitor_count - 1, held, count)};
  }
}

std::string describe_run(const Address& first, std::int64_t count) {
  return count == 1 ? to_string(first) : fmt::format("{} items from {}", count, to_string(first));
}

std::string describe_list(std::int64_t count) {
  return fmt::format("a list of {} address{}", count, count == 1 ? "" : "es");
}

}  // namespace

int station_of(const AnyCommand& command) {
  return visit_plain([](const auto& plain) { return plain.station; }, command);
}

int item_count(const AnyCommand& command) {
  return static_cast<int>(count_of(command));
}

bool is_write(const AnyCommand& command) {
  return std::holds_alternative<Write>(command) || std::holds_alternative<WriteList>(command);
}

std::string describe(const AnyCommand& command) {
  const std::int64_t count = count_of(command);
  const std::string items =
      visit_plain(Overloaded{[&](const Read& read) { return describe_run(read.first, count); },
                             [&](const Write& write) { return describe_run(write.first, count); },
                             [](const ReadStatus&) { return std::string{"the status"}; },
                             [&](const auto& /*list*/) {
                               return describe_list(count);
                             }},
                  command);
  const char* reading = std::holds_alternative<Monitor>(command) ? "monitoring" : "reading";
  return fmt::format("{} {} of station {}", is_write(command) ? "writing" : reading, items,
                     station_of(command));
}

void check(const AnyCommand& command, const Options& /*options*/) {
  check_station(station_of(command));
  visit_plain([](const auto& plain) { check_fields(plain); }, command);
  if (const auto* monitor = std::get_if<Monitor>(&command)) {
    check_monitor_numbers(command, monitor->number);
  }
}

}  // namespace ptlink::k7
