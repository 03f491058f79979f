#include "table.hpp"

#include <utility>

#include <fmt/format.h>

namespace ptlink::bench {
namespace {

std::vector<Row>& rows() {
  static std::vector<Row> all;
  return all;
}

std::string amount(double value, const std::string& unit) {
  const bool whole = value >= 100 || value == static_cast<int>(value);
  return fmt::format("{:.{}f} {}", value, whole ? 0 : 1, unit);
}

std::string verdict(const Target& target, double value) {
  if (target.kind == Target::Kind::none) {
    return "";
  }
  const bool most = target.kind == Target::Kind::at_most;
  const bool met = most ? value <= target.bound : value >= target.bound;
  return fmt::format("{} {}: {}", most ? "≤" : "≥", target.bound, met ? "met" : "**missed**");
}

}  // namespace

void add_row(Row row) {
  rows().push_back(std::move(row));
}

void print_table() {
  fmt::print("\n| Measure | ptlink | Beside | Ratio | Target |\n|---|---|---|---|---|\n");
  for (const Row& row : rows()) {
    const bool compared = !row.beside.empty();
    const double value = compared ? row.ours / row.theirs : row.ours;
    fmt::print("| {} | {} | {} | {} | {} |\n", row.measure, amount(row.ours, row.unit),
               compared ? fmt::format("{}, {}", amount(row.theirs, row.unit), row.beside) : "",
               compared ? fmt::format("{:.3f}", value) : "", verdict(row.target, value));
  }
}

}  // namespace ptlink::bench
