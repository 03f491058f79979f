#include "reliability/counts.hpp"

#include <array>

#include <fmt/format.h>

namespace ptlink::test {
namespace {

// In the order of `Count`.
constexpr std::array count_names{"operations",
                                 "  succeeded",
                                 "  retriable, and left to run",
                                 "    succeeded",
                                 "  outcome unknown",
                                 "  cancelled",
                                 "frames",
                                 "  struck by a fault",
                                 "notifications",
                                 "  delivered",
                                 "  EventsLost",
                                 "limit: wrong value from a reply that kept its sum",
                                 "limit: terminal ran a damaged command",
                                 "limit: event from a frame that kept its sum",
                                 "limit: write vanished, Response off, no verify",
                                 "limit: write vanished twice while detecting",
                                 "limit: notification vanished whole",
                                 "limit: right text, but its bytes end in a NUL",
                                 "BROKEN 1: wrong value",
                                 "BROKEN 2: false success",
                                 "BROKEN 3: XOR or MC ran twice",
                                 "BROKEN 3: ran, but reported as not run",
                                 "BROKEN 4: sent less than a legal frame",
                                 "BROKEN 5: doubled, old, phantom or misplaced event",
                                 "BROKEN 5: silently lost event",
                                 "BROKEN 6: bad or unasked data sent",
                                 "BROKEN 7: wait or queue out of bounds",
                                 "BROKEN: no recovery on a mended line"};
static_assert(count_names.size() == static_cast<std::size_t>(Count::no_recovery) + 1);

}  // namespace

void Counts::broken(Count count, std::string_view detail) {
  constexpr std::uint64_t details_per_count = 5;
  add(count);
  ++violations_;
  if ((*this)[count] <= details_per_count) {
    details_.push_back(fmt::format("{}: {}: {}", context_,
                                   count_names.at(static_cast<std::size_t>(count)), detail));
  }
}

std::uint64_t Counts::operator[](Count count) const {
  const auto found = counts_.find(count);
  return found == counts_.end() ? 0 : found->second;
}

std::string table_of(const std::vector<std::pair<std::string, Counts>>& columns) {
  std::string table = fmt::format("{:50}", "");
  for (const auto& [title, counts] : columns) {
    table += fmt::format("{:>12}", title);
  }
  for (std::size_t row = 0; row < count_names.size(); ++row) {
    table += fmt::format("\n{:50}", count_names.at(row));
    for (const auto& [title, counts] : columns) {
      table += fmt::format("{:>12}", counts[static_cast<Count>(row)]);
    }
  }
  return table + '\n';
}

}  // namespace ptlink::test
