#include "hmi/simulation/program.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace ptlink::test::promises {
namespace {

using ChangeKind = HmiChange::Kind;

std::string description_of(const HmiChange& change) {
  constexpr std::array kinds{"tag",  "rejected", "screen",   "link",      "fault",
                             "lost", "late",     "restored", "recovered", "warning"};
  return fmt::format("{} {}{} {} {}{}", kinds.at(static_cast<std::size_t>(change.kind)),
                     change.name, fmt::join(change.inputs, ","),
                     change.value.known() ? text_of(change.value) : "", change.cause,
                     change.reason);
}

}  // namespace

Program::Program(const Plant& plant, std::uint32_t seed, Record& record, const Driver& driver,
                 Log log)
    : record_{record},
      driver_{driver},
      log_{std::move(log)},
      table_{std::make_shared<hmi::TagTable>(plant.tags, plant.options)},
      session_{table_,
               plant.options,
               seed,
               {.now = [this] { return wall_clock(now()); },
                .local =
                    [this] {
                      return calendar_time(now());
                    }}} {
  for (std::size_t index = 0; index < record.tracks.size(); ++index) {
    if (record.tracks[index].is_button()) {
      buttons_.push_back(index);
    } else if (record.tracks[index].is(TagRole::input)) {
      inputs_.push_back(index);
    }
  }
}

void Program::set(std::size_t track, const TagValue& value) {
  Track& story = record_.tracks[track];
  if (log_) {
    log_(fmt::format("program: {} {}", story.tag.name, text_of(value)));
  }
  const int number = static_cast<int>(story.kind == Track::Kind::tag ? 0 : value.number().value());
  if (story.kind == Track::Kind::screen) {
    session_.core().show_screen(number, driver_.session_now());
  } else if (story.kind == Track::Kind::buzzer) {
    session_.core().set_buzzer(static_cast<Buzzer>(number), driver_.session_now());
  } else {
    const std::size_t tag = table_->listed()[track];
    session_.core().set(tag, hmi::encode((*table_)[tag], value, record_.options),
                        driver_.session_now());
  }
  story.sets.push_back({now(), value});
  read(track);
}

void Program::wake() {
  if (session_.core().take_wake_request()) {
    session_.wake(driver_.session_now());
  }
}

void Program::read(std::size_t track) {
  Track& story = record_.tracks[track];
  if (story.kind == Track::Kind::tag) {
    update(story.seen, session_.core().get(table_->listed()[track], driver_.session_now()), now());
  } else if (story.kind == Track::Kind::screen) {
    const std::optional<int> screen = session_.core().screen();
    update(story.seen, screen ? TagValue{*screen} : TagValue{}, now());
  }
}

void Program::read_inputs() {
  for (const std::size_t track : inputs_) {
    read(track);
  }
}

void Program::begin_sync() {
  if (!sync_) {
    if (log_) {
      log_("program: sync");
    }
    sync_ = session_.core().begin_sync();
    record_.syncs.push_back({.begun = now()});
    session_.wake(driver_.session_now());
  }
}

void Program::poll_sync() {
  const auto outcome = sync_ ? session_.core().poll(*sync_) : std::nullopt;
  if (outcome) {
    if (log_) {
      log_(fmt::format("told: sync {}", outcome->error ? outcome->error->what() : "done"));
    }
    record_.syncs.back().ended = now();
    record_.syncs.back().succeeded = !outcome->error;
    sync_.reset();
    read_inputs();
  }
}

void Program::look() {
  holds_any_ = false;
  for (const std::size_t track : buttons_) {
    const bool held = session_.core().held(table_->listed()[track], driver_.session_now());
    update(record_.tracks[track].seen, held, now());
    holds_any_ = holds_any_ || held;
  }
  const bool has_news = session_.core().has_change();
  for (const std::size_t track : inputs_) {
    // The first reading comes with no report.
    if (has_news || !at(record_.tracks[track].seen, now()).value.known()) {
      read(track);
    }
  }
  if (busy_since_ == never) {
    take_changes();
  }
  update(record_.online, session_.core().online(), now());
  poll_sync();
}

void Program::catch_up() {
  take_changes();
  busy_since_ = never;
}

void Program::take_changes() {
  while (const std::optional<HmiChange> change = session_.core().take_change()) {
    const Time time = time_of(*change);
    if (log_) {
      log_(fmt::format("told{}: {}", time < now() ? " of " + text_of(time) : "",
                       description_of(*change)));
    }
    take(*change, time);
  }
}

// A program that reads late has only the change's own word for when it happened. The newer kinds
// are late for any program until the first change of the link.
Time Program::time_of(const HmiChange& change) {
  const Time claimed = now() - (wall_clock(now()) - change.time);
  const bool plausible = claimed <= now() && claimed >= Time{};
  demand(plausible, change, "its time is wrong");
  const bool waits_for_link = change.kind >= ChangeKind::late && !record_.link_reports.empty() &&
                              claimed < record_.link_reports.front().time;
  if (plausible && waits_for_link) {
    return claimed;
  }
  last_change_ = std::max(
      last_change_, std::clamp(plausible ? claimed : now(), std::min(busy_since_, now()), now()));
  return last_change_;
}

void Program::demand(bool sound, const HmiChange& change, std::string_view flaw) {
  if (!sound) {
    record_.bad_reports.push_back(
        fmt::format("{} at {}: {}", description_of(change), text_of(now()), flaw));
  }
}

Track& Program::named(std::string_view name) {
  name.remove_prefix(name.starts_with("the ") ? 4 : 0);  // As in "the buzzer".
  const auto found = std::ranges::find(
      record_.tracks, name, [](const Track& track) -> std::string_view { return track.tag.name; });
  if (found == record_.tracks.end()) {
    throw std::runtime_error{fmt::format("a change names '{}', which is no tag", name)};
  }
  return *found;
}

void Program::take(const HmiChange& change, Time time) {
  const bool has_screen = record_.tracks.back().kind == Track::Kind::buzzer;
  switch (change.kind) {
    case ChangeKind::link:
      demand(change.value.on() || !change.cause.empty(), change, "it has no cause");
      record_.link_reports.push_back({time, change.value});
      break;
    case ChangeKind::lost:
      demand(busy_since_ != never, change, "each change was taken at once");
      record_.overflows.push_back({std::min(busy_since_, now()), now()});
      break;
    case ChangeKind::warning:
      demand(record_.warning_of(change.cause) == nullptr ||
                 change.cause.find("is written over") != std::string::npos ||
                 change.cause.ends_with("a tap may be lost"),
             change, "it came before");
      record_.warnings.push_back({time, change.cause});
      break;
    case ChangeKind::restored:
      record_.restores.push_back(time);
      for (const std::string& input : change.inputs) {
        named(input).restores.push_back(time);
      }
      if (has_screen) {
        named("screen").restores.push_back(time);
      }
      break;
    case ChangeKind::screen:
      if (has_screen) {
        named("screen").reports.push_back({time, change.value});
      }
      break;
    default:
      take_for_tag(change, time);
  }
}

void Program::take_for_tag(const HmiChange& change, Time time) {
  Track& track = named(change.name);
  if (change.kind == ChangeKind::fault || change.kind == ChangeKind::recovered) {
    track.faulty.push_back({time, change.kind == ChangeKind::fault});
  } else if (change.kind == ChangeKind::late) {
    demand(track.is(TagRole::button) && !change.cause.empty(), change,
           "it needs a button and a cause");
    track.lates.push_back(time);
  } else if (change.kind == ChangeKind::rejected) {
    track.rejections.push_back({time, change.value});
  } else {
    demand(change.origin != HmiChange::Origin::none || !change.reason.empty(), change,
           "it has no origin");
    track.reports.push_back(
        {time, change.value, change.reason.empty() ? Author::person : Author::host});
  }
}

}  // namespace ptlink::test::promises
