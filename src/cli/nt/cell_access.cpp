#include "cli/nt/cell_access.hpp"

#include <variant>

namespace ptlink::cli {
namespace {

using AnyRead = std::variant<ReadWords, ReadNumerals, ReadRawStrings, ReadBits>;

AnyRead read_of(const CellRange& range) {
  switch (range.area) {
    case Area::word:
      return ReadWords{.first = range.first, .count = range.count};
    case Area::numeral:
      return ReadNumerals{.first = range.first, .count = range.count};
    case Area::string:
      return ReadRawStrings{.first = range.first, .count = range.count};
    case Area::bit:
      break;
  }
  return ReadBits{.first = range.first, .count = range.count};
}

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

}  // namespace

AnyCommand read_command(const CellRange& range) {
  return std::visit([](const auto& read) { return AnyCommand{read}; }, read_of(range));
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
  const auto run = [&](const auto& read) {
    const auto values = client.exec(read);
    int address = range.first;
    for (const auto& value : values) {
      Cell& cell = cells.emplace_back(cell_of(value));
      cell.area = range.area;
      cell.address = address++;
    }
  };
  std::visit(run, read_of(range));
  return cells;
}

void exec_any(BlockingClient& client, const AnyCommand& command) {
  std::visit([&client](const auto& chosen) { client.exec(chosen); }, command);
}

}  // namespace ptlink::cli
