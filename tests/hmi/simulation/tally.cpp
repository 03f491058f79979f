#include "hmi/simulation/tally.hpp"

#include <cmath>

#include <fmt/format.h>

namespace ptlink::test::promises {
namespace {

// In the order of `Row`.
constexpr std::array row_names{"steps",
                               "frames",
                               "  struck by a fault",
                               "outages",
                               "suspensions of the host",
                               "losses of memory, and swaps",
                               "notifications made to vanish",
                               "judged: syncs that succeeded",
                               "judged: presses that reached the host",
                               "  in time",
                               "  late",
                               "judged: stops without their notification",
                               "judged: stops among lost changes",
                               "judged: polled taps",
                               "judged: holds on a calm line",
                               "  with one frame lost",
                               "judged: entries and screen changes",
                               "  with no notification, or none while online",
                               "  found without their notification",
                               "judged: losses that left evidence",
                               "judged: panels after a loss or trouble",
                               "  with a clock to set again",
                               "judged: displays changed behind its back",
                               "judged: tags refused or altered",
                               "  and sound again",
                               "judged: heartbeats",
                               "judged: lone changes",
                               "judged: changes of screen",
                               "judged: writes in a row after noise",
                               "judged: idle stretches",
                               "judged: writes",
                               "limit: damage that kept its sum",
                               "limit: online while it answers in its menu",
                               "limit: let go behind a flood of notifications",
                               "limit: unnotified entry replaced by the next",
                               "limit: unnotified entry wiped or written over",
                               "limit: loss with no evidence taken for an entry",
                               "limit: blank in an outage taken for a loss",
                               "limit: entry under a preset, with a warning",
                               "BROKEN: known entry written over in silence",
                               "BROKEN: press reached it, and no report",
                               "BROKEN: wrong or outdated value",
                               "BROKEN: wrong link state",
                               "BROKEN: sync early, failed or endless",
                               "BROKEN: change with a wrong field",
                               "BROKEN: phantom press, or no release",
                               "BROKEN: press in time did not count",
                               "BROKEN: late press counted",
                               "BROKEN: stop missed",
                               "BROKEN: safe polled tap missed",
                               "BROKEN: held without proof",
                               "BROKEN: hold cut on a calm line",
                               "BROKEN: let go without reason or warning",
                               "BROKEN: value that nobody entered",
                               "BROKEN: entry or screen not found",
                               "BROKEN: entry or screen undone",
                               "BROKEN: terminal and program disagree",
                               "BROKEN: loss not reported",
                               "BROKEN: restored without a loss",
                               "BROKEN: not healed in time",
                               "BROKEN: fault or recovery wrong or missing",
                               "BROKEN: heartbeat stood still",
                               "BROKEN: lone change kept waiting",
                               "BROKEN: change of screen kept waiting",
                               "BROKEN: tag starved",
                               "BROKEN: writes still slow after noise",
                               "BROKEN: idle line too busy",
                               "BROKEN: wrote outside its tags",
                               "BROKEN: threw, or never came to rest"};

/// A limit may take this share of the cases of another row.
struct Ceiling {
  Row limit{};
  double share = 0;
  Row cases{};
};

constexpr std::array ceilings{Ceiling{Row::forgery, 0.001, Row::faults},
                              Ceiling{Row::unnoticed_menu, 0.01, Row::outages},
                              Ceiling{Row::crowded_hold, 0.002, Row::calm_holds},
                              Ceiling{Row::replaced_entry, 0.36, Row::unnotified_entries},
                              Ceiling{Row::destroyed_entry, 0.18, Row::unnotified_entries},
                              Ceiling{Row::loss_taken_for_entry, 0.08, Row::losses},
                              Ceiling{Row::covered_entry, 0.006, Row::entries},
                              Ceiling{Row::blank_in_outage, 0.003, Row::entries}};

}  // namespace

void Tally::begin_episode(std::uint64_t seed, bool replay) {
  seed_ = seed;
  replay_ = replay;
}

void Tally::broken(Row row, std::string_view detail) {
  constexpr std::size_t episodes_per_row = 5;
  add(row);
  std::vector<std::uint64_t>& seeds = seeds_.at(index_of(row));
  if (replay_ || seeds.empty() || (seeds.size() < episodes_per_row && seeds.back() != seed_)) {
    seeds.push_back(seed_);
    details_.push_back(fmt::format("seed {}: {}: {}", seed_, name_of(row), detail));
  }
}

void Tally::check_ceilings() {
  for (const auto& [limit, share, cases] : ceilings) {
    const auto most =
        static_cast<std::uint64_t>(std::ceil(share * static_cast<double>((*this)[cases])));
    if ((*this)[limit] > most) {
      details_.push_back(fmt::format("{}: {} cases, above the ceiling of {}", name_of(limit),
                                     (*this)[limit], most));
    }
  }
}

std::string_view Tally::name_of(Row row) {
  static_assert(row_names.size() == row_count);
  return row_names.at(index_of(row));
}

std::string Tally::table(const std::vector<std::pair<std::string_view, Tally>>& columns) {
  std::string text;
  for (std::size_t line = 0; line <= row_count; ++line) {
    text += fmt::format("{:48}", line == 0 ? "" : row_names.at(line - 1));
    for (const auto& [title, tally] : columns) {
      text += line == 0 ? fmt::format("{:>11}", title)
                        : fmt::format("{:11}", tally.counts_.at(line - 1));
    }
    text += '\n';
  }
  return text;
}

}  // namespace ptlink::test::promises
