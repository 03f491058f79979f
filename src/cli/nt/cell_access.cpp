#include "cli/nt/cell_access.hpp"

#include <algorithm>
#include <map>
#include <variant>

#include <fmt/format.h>

#include <ptlink/protocol/messages.hpp>

#include "base/overloaded.hpp"

namespace ptlink::cli {
namespace {

Cell cell_of(std::uint32_t bits) {
  return {.bits = bits};
}

Cell cell_of(Numeral numeral) {
  return {.bits = numeral.raw};
}

Cell cell_of(const std::string& bytes) {
  return {.bytes = bytes};
}

template <typename Value>
std::vector<Value> values_of(std::span<const Cell> cells) {
  std::vector<Value> values;
  values.reserve(cells.size());
  for (const Cell& cell : cells) {
    if constexpr (std::is_same_v<Value, Numeral>) {
      values.push_back({cell.bits});
    } else {
      values.push_back(static_cast<Value>(cell.bits));
    }
  }
  return values;
}

// Roughly how many bytes a read puts on the line, which is what its time depends on.
double wire_bytes(const CellRange& request) {
  static const std::map<Area, double> per_cell{
      {Area::word, 3}, {Area::numeral, 4}, {Area::string, 50}, {Area::bit, 0.25}};
  return per_cell.at(request.area) * request.count;
}

}  // namespace

AnyCommand read_command(const CellRange& range) {
  return hmi::read_of({range.area, range.first, range.count});
}

AnyCommand write_command(std::span<const Cell> cells, const WriteStyle& style) {
  const int first = cells.front().address;
  const bool verify = style.verify;
  switch (cells.front().area) {
    case Area::word:
      return WriteWords{.first = first,
                        .values = values_of<std::uint16_t>(cells),
                        .op = style.op,
                        .verify = verify};
    case Area::numeral:
      return WriteNumerals{.first = first, .values = values_of<Numeral>(cells), .verify = verify};
    case Area::bit:
      return WriteBits{.first = first, .values = values_of<bool>(cells), .verify = verify};
    case Area::string:
      break;
  }
  WriteBatch batch;
  for (const Cell& cell : cells) {
    batch.writes.emplace_back(WriteRawString{
        .entry = cell.address, .bytes = cell.bytes, .length = cell.length, .verify = verify});
  }
  return batch;
}

std::vector<Cell> read_cells(BlockingClient& client, const CellRange& range) {
  std::vector<Cell> cells;
  const auto take = [&]<typename Item>(const std::vector<Item>& items) {
    int address = range.first;
    for (const Item& item : items) {
      Cell& cell = cells.emplace_back(cell_of(item));
      cell.area = range.area;
      cell.address = address++;
    }
  };
  std::visit(Overloaded{take,
                        [](const auto& /*no cells*/) {
                        }},
             exec_any(client, read_command(range)));
  return cells;
}

void for_each_request(Console& console, const std::vector<CellRange>& ranges,
                      const std::function<void(const CellRange&)>& read) {
  std::vector<CellRange> requests;
  std::map<Area, std::size_t> cells;
  double bytes = 0;
  for (const auto& [area, first, count] : ranges) {
    const int step = wire::max_read_count(area);
    for (int offset = 0; offset < count; offset += step) {
      requests.push_back({area, first + offset, std::min(step, count - offset)});
      bytes += wire_bytes(requests.back());
    }
    cells[area] += static_cast<std::size_t>(count);
  }

  Progress progress{console};
  std::map<Area, std::size_t> cells_done;
  double bytes_done = 0;
  for (const CellRange& request : requests) {
    if (requests.size() > 1) {
      progress.show(fmt::format("Reading {}s", to_string(request.area)), cells_done[request.area],
                    cells[request.area], bytes_done / bytes);
    }
    read(request);
    cells_done[request.area] += static_cast<std::size_t>(request.count);
    bytes_done += wire_bytes(request);
  }
}

hmi::Reply exec_any(BlockingClient& client, const AnyCommand& command) {
  return std::visit([&client](const auto& chosen) { return hmi::Reply{client.exec(chosen)}; },
                    command);
}

}  // namespace ptlink::cli
