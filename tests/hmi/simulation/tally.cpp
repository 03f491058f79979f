#include "hmi/simulation/tally.hpp"

#include <fmt/format.h>

namespace ptlink::test::promises {
namespace {

// In the order of `Row`.
constexpr std::array row_names{"steps",
                               "frames",
                               "  struck by a fault",
                               "outages",
                               "restarts that wiped the memory",
                               "notifications made to vanish",
                               "judged 1: syncs that succeeded",
                               "judged 2: presses reported",
                               "judged 2: holds on a calm line",
                               "  found by polling",
                               "judged 3: panels after a wipe or trouble",
                               "judged 4: entries and screen changes",
                               "  found without their notification",
                               "judged 5: fresh changes",
                               "judged 5: idle stretches",
                               "judged 6: writes",
                               "limit: damage that kept its sum",
                               "limit: write while the client was slowed down",
                               "limit: online while it answers in its menu",
                               "limit: hold timed from a press that came late",
                               "limit: let go behind a flood of notifications",
                               "limit: unseen entry replaced by the next",
                               "limit: unseen entry wiped or written over",
                               "limit: missed zero, and no tag to tell by",
                               "limit: instant wipe taken for a polled zero",
                               "limit: screen notification with two meanings",
                               "limit: overwritten entry came back after RR",
                               "limit: change of a tag that had just streamed",
                               "limit: idle line busy with wide values",
                               "BROKEN 1: wrong or outdated value",
                               "BROKEN 1: wrong link state",
                               "BROKEN 1: sync early, failed or endless",
                               "BROKEN 2: held without proof",
                               "BROKEN 2: phantom press, or no release",
                               "BROKEN 2: press or hold lost on a calm line",
                               "BROKEN 3: not healed in time",
                               "BROKEN 3, 4: value that nobody entered",
                               "BROKEN 3, 4: entry or screen lost",
                               "BROKEN 4: terminal and program disagree",
                               "BROKEN 5: fresh change kept waiting",
                               "BROKEN 5: tag starved",
                               "BROKEN 5: idle line too busy",
                               "BROKEN 6: wrote outside its tags",
                               "BROKEN: threw, or never came to rest"};

}  // namespace

void Tally::broken(Row row, std::string_view detail) {
  constexpr std::uint64_t details_per_row = 5;
  add(row);
  if ((*this)[row] <= details_per_row) {
    details_.push_back(fmt::format("seed {}: {}: {}", seed_, row_names.at(index_of(row)), detail));
  }
}

std::string Tally::table(const std::vector<std::pair<std::string_view, Tally>>& columns) {
  static_assert(row_names.size() == row_count);
  std::vector<std::string> lines{""};
  lines.insert(lines.end(), row_names.begin(), row_names.end());
  std::string text;
  for (std::size_t line = 0; line < lines.size(); ++line) {
    text += fmt::format("{:46}", lines[line]);
    for (const auto& [title, tally] : columns) {
      text += line == 0 ? fmt::format("{:>11}", title)
                        : fmt::format("{:11}", tally.counts_.at(line - 1));
    }
    text += '\n';
  }
  return text;
}

}  // namespace ptlink::test::promises
