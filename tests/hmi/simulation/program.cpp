#include "hmi/simulation/program.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include <fmt/format.h>

namespace ptlink::test::promises {

Program::Program(const Plant& plant, std::uint32_t seed, Record& record, Log log)
    : options_{plant.options},
      record_{record},
      log_{std::move(log)},
      table_{std::make_shared<hmi::TagTable>(plant.tags, plant.options)},
      machine_{table_, plant.options, seed, {}} {
  for (std::size_t index = 0; index < record.tracks.size(); ++index) {
    const TagRole role = record.tracks[index].tag.role;
    if (role != TagRole::display) {
      (role == TagRole::button ? buttons_ : inputs_).push_back(index);
    }
  }
}

void Program::set(std::size_t track, const TagValue& value, Time now) {
  Track& story = record_.tracks[track];
  if (log_) {
    log_(fmt::format("program: {} {}", story.tag.name, text_of(value)));
  }
  const int number = static_cast<int>(story.kind == Track::Kind::tag ? 0 : value.number().value());
  if (story.kind == Track::Kind::screen) {
    machine_.core().show_screen(number);
  } else if (story.kind == Track::Kind::buzzer) {
    machine_.core().set_buzzer(static_cast<Buzzer>(number));
  } else {
    const std::size_t tag = table_->listed()[track];
    machine_.core().set(tag, hmi::encode((*table_)[tag], value, options_));
  }
  story.sets.push_back({now, value});
  read(track, now);
}

void Program::read(std::size_t track, Time now) {
  Track& story = record_.tracks[track];
  if (story.kind == Track::Kind::tag) {
    update(story.seen, machine_.core().get(table_->listed()[track], now), now);
  } else if (story.kind == Track::Kind::screen) {
    const std::optional<int> screen = machine_.core().screen();
    update(story.seen, screen ? TagValue{*screen} : TagValue{}, now);
  }
}

void Program::read_inputs(Time now) {
  for (const std::size_t track : inputs_) {
    read(track, now);
  }
}

void Program::begin_sync(Time now) {
  if (!sync_) {
    if (log_) {
      log_("program: sync");
    }
    sync_ = machine_.core().begin_sync();
    record_.syncs.push_back({.begun = now});
    machine_.wake(now);
  }
}

void Program::poll_sync(Time now) {
  const auto outcome = sync_ ? machine_.core().poll(*sync_) : std::nullopt;
  if (outcome) {
    if (log_) {
      log_(fmt::format("told: sync {}", outcome->error ? outcome->error->what() : "done"));
    }
    record_.syncs.back().ended = now;
    record_.syncs.back().succeeded = !outcome->error;
    sync_.reset();
    read_inputs(now);
  }
}

void Program::look(Time now) {
  holds_any_ = false;
  for (const std::size_t track : buttons_) {
    const bool held = machine_.core().held(table_->listed()[track], now);
    update(record_.tracks[track].seen, held, now);
    holds_any_ = holds_any_ || held;
  }
  while (const std::optional<HmiChange> change = machine_.core().take_change()) {
    take(*change, now);
  }
  for (const std::size_t track : inputs_) {
    if (!at(record_.tracks[track].seen, now).value.known()) {
      read(track, now);  // The first reading comes with no report.
    }
  }
  update(record_.online, machine_.core().online(), now);
  poll_sync(now);
}

void Program::take(const HmiChange& change, Time now) {
  using Kind = HmiChange::Kind;
  if (log_) {
    constexpr std::array kinds{"tag", "rejected", "screen", "link", "fault", "lost"};
    log_(fmt::format("told: {} {} {} {}", kinds.at(static_cast<std::size_t>(change.kind)),
                     change.name, text_of(change.value), change.cause));
  }
  if (change.kind == Kind::link) {
    const bool explained = change.value.on() || !change.cause.empty();
    record_.link_reports.push_back({now, explained ? change.value : TagValue{}});
    read_inputs(now);
    return;
  }
  if (change.kind == Kind::fault) {
    record_.faults.push_back(now);
    return;
  }
  if (change.kind == Kind::lost) {
    throw std::runtime_error{"changes were lost, although each was taken at once"};
  }
  if (change.kind == Kind::screen && record_.tracks.back().kind == Track::Kind::tag) {
    return;  // There is no screen to keep in step.
  }
  const std::string name = change.kind == Kind::screen ? "screen" : change.name;
  const auto found =
      std::ranges::find(record_.tracks, name, [](const Track& track) { return track.tag.name; });
  const auto index = static_cast<std::size_t>(found - record_.tracks.begin());
  Track& track = record_.tracks.at(index);
  (change.kind == Kind::rejected ? track.rejections : track.reports).push_back({now, change.value});
  if (track.tag.role != TagRole::button) {
    read(index, now);
  }
}

}  // namespace ptlink::test::promises
