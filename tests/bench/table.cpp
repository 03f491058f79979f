#include "table.hpp"

#include <iterator>
#include <utility>

#include <fmt/format.h>

namespace ptlink::bench {
namespace {

using Runs = std::vector<Row>;

std::vector<Runs>& table() {
  static std::vector<Runs> all;
  return all;
}

std::string amount(double value, const std::string& unit) {
  const bool whole = value >= 100 || value == static_cast<int>(value);
  return fmt::format("{:.{}f} {}", value, whole ? 0 : 1, unit);
}

double ratio(const Row& row) {
  return row.beside.empty() ? row.ours : row.ours / row.theirs;
}

template <typename Projection>
std::vector<double> each(const Runs& runs, Projection projection) {
  std::vector<double> values;
  std::ranges::transform(runs, std::back_inserter(values), projection);
  return values;
}

std::string ratios(const Runs& runs) {
  const auto [least, most] = std::ranges::minmax(each(runs, ratio));
  return runs.size() == 1 ? fmt::format("{:.3f}", least)
                          : fmt::format("{:.2f} to {:.2f}", least, most);
}

std::string verdict(const Runs& runs) {
  const Target& target = runs.front().target;
  if (target.kind == Target::Kind::none) {
    return "";
  }
  const bool most = target.kind == Target::Kind::at_most;
  const auto missed = std::ranges::count_if(runs, [&](const Row& run) {
    return most ? ratio(run) > target.bound : ratio(run) < target.bound;
  });
  std::string outcome = missed == 0 ? "met" : "**missed**";
  if (runs.size() > 1) {
    outcome +=
        fmt::format(" in {} of {} runs", missed == 0 ? std::ssize(runs) : missed, runs.size());
  }
  return fmt::format("{} {}: {}", most ? "≤" : "≥", target.bound, outcome);
}

void print_row(const Runs& runs) {
  const Row& row = runs.front();
  const std::string ours = amount(median(each(runs, &Row::ours)), row.unit);
  if (row.beside.empty()) {
    fmt::print("| {} | {} |  |  | {} |\n", row.measure, ours, verdict(runs));
    return;
  }
  const std::string theirs = amount(median(each(runs, &Row::theirs)), row.unit);
  fmt::print("| {} | {} | {}, {} | {} | {} |\n", row.measure, ours, theirs, row.beside,
             ratios(runs), verdict(runs));
}

}  // namespace

void add_row(Row row) {
  const auto earlier = std::ranges::find_if(table(), [&](const Runs& runs) {
    return runs.front().measure == row.measure && runs.front().beside == row.beside;
  });
  Runs& runs = earlier != table().end() ? *earlier : table().emplace_back();
  runs.push_back(std::move(row));
}

void print_table() {
  fmt::print("\n| Measure | ptlink | Beside | Ratio | Target |\n|---|---|---|---|---|\n");
  std::ranges::for_each(table(), print_row);
}

}  // namespace ptlink::bench
