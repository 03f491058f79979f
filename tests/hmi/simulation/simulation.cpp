#include "hmi/simulation/simulation.hpp"

#include <array>
#include <functional>
#include <map>
#include <numeric>
#include <ranges>

#include <fmt/format.h>

#include "hmi/simulation/cells.hpp"
#include "hmi/simulation/judges.hpp"
#include "hmi/simulation/plant.hpp"
#include "hmi/simulation/program.hpp"
#include "hmi/simulation/witness.hpp"
#include "reliability/driver.hpp"

namespace ptlink::test::promises {
namespace {

using namespace std::chrono_literals;
using Interruption = Driver::Interruption;
using Tracks = std::vector<std::size_t>;

class Episode {
 public:
  Episode(Conditions conditions, std::uint64_t seed, Tally& tally, std::ostream* log)
      : hostile_{conditions.weather == Weather::hostile},
        // The two weathers get different panels.
        dice_{2 * seed + (hostile_ ? 1 : 0)},
        tally_{tally},
        log_{log},
        plant_{random_plant(dice_, conditions.ns)},
        record_{blank_record(plant_)},
        witness_{record_, logger()},
        line_{witness_,
              {.serial = plant_.options.client.serial,
               .paced = true,
               .observer = std::bind_front(&Episode::observe, this)}},
        program_{plant_, dice_.below(UINT32_MAX), record_, driver_, logger()},
        driver_{
            program_.session(),
            line_,
            {.collect = std::bind_front(&Episode::collect, this),
             .receiving = [this](std::string_view bytes) { witness_.host_receives(bytes, now()); },
             .port_lost = std::bind_front(&Witness::lose_inbound, &witness_),
             .missing = std::bind_front(&Witness::host_misses, &witness_),
             .welcoming =
                 [this](std::string_view bytes) {
                   witness_.host_connects(bytes, now());
                 }}} {
    if (plant_.gateway) {
      driver_.use_gateway(*plant_.gateway);
    }
    for (std::size_t index = 0; index < record_.tracks.size(); ++index) {
      const Track& track = record_.tracks[index];
      if (track.kind != Track::Kind::clock) {
        by_role_[track.is_button() ? TagRole::button : track.tag.role].push_back(index);
      }
    }
    note(description_of(plant_));
  }

  const Record& run() {
    leave_a_past();
    if (!one_in(dice_, 4)) {
      set_many();
    }
    if (hostile_ && one_in(dice_, 4)) {
      cut_line();
    }
    if (plant_.restless) {
      move_all(any_of(dice_, {250ms, 900ms}));
    }
    for (int step = 0; step < steps_per_episode; ++step) {
      pass(random_pause());
      act();
      tally_.add(Row::steps);
    }
    come_to_rest();
    record_.end = now();
    record_.sort_troubles();
    return record_;
  }

 private:
  struct Act {
    int weight = 0;
    void (Episode::*run)() = nullptr;
    bool hostile = false;
  };

  void act() {
    static constexpr std::array acts{Act{260, &Episode::set_display},
                                     Act{50, &Episode::preset},
                                     Act{10, &Episode::set_many},
                                     Act{6, &Episode::turn_page},
                                     Act{8, &Episode::stream},
                                     Act{40, &Episode::sync},
                                     Act{4, &Episode::read_late},
                                     Act{220, &Episode::press},
                                     Act{220, &Episode::make_entry},
                                     Act{16, &Episode::restart},
                                     Act{3, &Episode::change_a_display},
                                     Act{3, &Episode::begin_ailment},
                                     Act{10, &Episode::cut_line, true},
                                     Act{4, &Episode::visit_menu, true},
                                     Act{6, &Episode::storm, true},
                                     Act{6, &Episode::suspend_host, true},
                                     Act{8, &Episode::hold_through_drop, true},
                                     Act{8, &Episode::stop_unannounced, true}};
    const Act* chosen = nullptr;
    int total = 0;
    for (const Act& each : acts) {
      if (hostile_ || !each.hostile) {
        total += each.weight;
        chosen = dice_.below(total) < each.weight ? &each : chosen;
      }
    }
    (this->*chosen->run)();
  }

  /// Ends with a long calm, in which what is slow comes due.
  void come_to_rest() {
    plant_.restless = false;
    while (!agenda_.empty()) {
      pass(agenda_.rbegin()->first - now());
    }
    if (one_in(dice_, 4)) {
      overflow_changes();
    }
    for (int round = 0; hostile_ && round < 30; ++round) {
      pass(1s);
      set_many(TagRole::display);
    }
    pass(20s);
    change_a_display();
    pass(150s);
  }

  // Time.

  [[nodiscard]] Time now() const { return driver_.now(); }

  /// From a millisecond to about `2^doublings` of them, with short and long ones alike.
  Duration random_length(int doublings) {
    const std::int64_t least = std::int64_t{1000} << dice_.below(doublings);
    return std::chrono::microseconds{least + dice_.below(least)};
  }

  Duration random_pause() {
    if (one_in(dice_, 30)) {
      return one_in(dice_, 8) ? 60s : 14s;
    }
    // A long outage must not use up all the steps.
    return std::max<Duration>(record_.scaled(random_length(11)), (outage_end_ - now()) / 4);
  }

  void later(Duration delay, std::function<void()> action) {
    agenda_.emplace(now() + delay, std::move(action));
  }

  void pass(Duration length) {
    const Time end = now() + length;
    settle();
    while (now() < end || (!agenda_.empty() && agenda_.begin()->first <= now())) {
      Time limit = agenda_.empty() ? end : std::min(end, agenda_.begin()->first);
      if (program_.holds_any()) {
        limit = std::min(limit, now() + sample_period);
      }
      driver_.step(limit);
      if (!agenda_.empty() && agenda_.begin()->first <= now()) {
        agenda_.extract(agenda_.begin()).mapped()();
        settle();
      }
    }
    if (!driver_.suspended()) {
      program_.read_inputs();
    }
  }

  void settle() {
    note_reach();
    driver_.settle();
  }

  // The program. It does nothing while the host is suspended.

  std::optional<std::size_t> pick(TagRole role) {
    const Tracks& tracks = by_role_[role];
    if (tracks.empty()) {
      return std::nullopt;
    }
    // Screen and buzzer come last, and get their share also among many tags.
    return one_in(dice_, 8) ? tracks.back() : tracks[dice_.below(tracks.size())];
  }

  void set(const Tracks& tracks) {
    if (!driver_.suspended()) {
      for (const std::size_t track : tracks) {
        program_.set(track, random_value(dice_, record_.tracks[track]));
      }
      program_.wake();
    }
  }

  void set_any(TagRole role) {
    if (const std::optional<std::size_t> track = pick(role)) {
      set({*track});
    }
  }

  void set_display() { set_any(TagRole::display); }
  void preset() { set_any(TagRole::input); }

  /// Most of the displays, or some of the inputs or of very many displays.
  void set_many(TagRole role) {
    Tracks tracks = by_role_[role];
    const bool most = role == TagRole::display && (record_.frames.empty() || tracks.size() < 100);
    std::erase_if(tracks,
                  [&](std::size_t) { return most ? one_in(dice_, 10) : !one_in(dice_, 8); });
    set(tracks);
  }

  void set_many() {
    set_many(TagRole::display);
    set_many(TagRole::input);
  }

  /// Fills the displays, and then shows their screen.
  void turn_page() {
    set_many(TagRole::display);
    if (record_.tracks.back().kind == Track::Kind::buzzer) {
      later(random_length(5), [this] { set({by_role_[TagRole::input].back()}); });
    }
  }

  /// Sets a few tags in every cycle, often faster than the line can carry them.
  void stream() {
    const Duration period = any_of(dice_, {20ms, 50ms, 250ms});
    const Duration length = any_of(dice_, {1s, 3s, 16s});
    for (int count = dice_.below(3); count >= 0; --count) {
      if (const std::optional<std::size_t> track = pick(TagRole::display)) {
        later(period, std::bind_front(&Episode::cycle, this, *track, period, now() + length));
      }
    }
  }

  void cycle(std::size_t track, Duration period, Time end) {
    set({track});
    if (now() < end) {
      later(period, std::bind_front(&Episode::cycle, this, track, period, end));
    }
  }

  void move_all(Duration period) {
    Tracks tracks = by_role_[TagRole::display];
    std::erase_if(tracks, [this](std::size_t track) {
      return record_.tracks[track].kind != Track::Kind::tag;
    });
    set(tracks);
    if (plant_.restless) {
      later(period, std::bind_front(&Episode::move_all, this, period));
    }
  }

  void sync() {
    set_any(one_in(dice_, 4) ? TagRole::input : TagRole::display);
    if (!driver_.suspended()) {
      program_.begin_sync();
    }
  }

  void read_late() {
    program_.stop_taking_changes();
    later(any_of(dice_, {1s, 5s, 20s}), [this] { program_.catch_up(); });
  }

  /// The program takes no changes while each button is tapped, and then one over and over.
  void overflow_changes() {
    const Tracks& buttons = by_role_[TagRole::button];
    const auto busy = std::ranges::find_if(buttons, [this](std::size_t track) {
      return record_.tracks[track].is(TagRole::button) && !record_.tracks[track].polled;
    });
    if (busy == buttons.end() || record_.find(TagRole::stop) == nullptr) {
      return;
    }
    pass(20s);
    program_.stop_taking_changes();
    Tracks taps = buttons;
    taps.resize(taps.size() + 600, *busy);
    for (const std::size_t track : taps) {
      push_down(track, record_.scaled(100ms));
      witness_.operated({track}, false);
      pass(record_.scaled(200ms));
    }
    program_.catch_up();
  }

  // The operator.

  void operated(const Tracks& tracks, std::string_view what) {
    const bool vanish = hostile_ && one_in(dice_, 6);
    note(fmt::format("operator: {} {}{}",
                     tracks.empty() ? "goes" : record_.tracks[tracks[0]].tag.name, what,
                     vanish ? ", unannounced" : ""));
    tally_.add(Row::swallowed, witness_.operated(tracks, vanish));
  }

  [[nodiscard]] Tracks all_tracks() const {
    Tracks tracks(record_.tracks.size());
    std::iota(tracks.begin(), tracks.end(), 0);
    return tracks;
  }

  void put(const Track& track, const TagValue& value) {
    if (track.kind == Track::Kind::screen) {
      witness_.terminal().change_screen(static_cast<int>(value.number().value()));
    } else {
      enter(witness_.terminal(), plant_.terminal.model, track.tag, value);
    }
  }

  /// Somebody was here before the program: there are values, and a switch may be down.
  void leave_a_past() {
    sim::Terminal& terminal = witness_.terminal();
    const bool used = !one_in(dice_, 4);
    for (const Track& track : record_.tracks) {
      if (used && track.tag.bit) {
        terminal.set_word(track.tag.address, dice_.below<std::uint16_t>(UINT16_MAX));
      }
    }
    for (const Track& track : record_.tracks) {
      if (track.is_button()) {
        push(terminal, track.tag, false);
      } else if (used && (track.kind == Track::Kind::tag || track.kind == Track::Kind::screen)) {
        put(track, random_entry(dice_, track));
      }
    }
    for (const std::size_t track : by_role_[TagRole::button]) {
      if (one_in(dice_, 8)) {
        push_down(track, 3s);
      }
    }
    witness_.changed(all_tracks(), Author::nobody);
  }

  void make_entry() {
    const std::optional<std::size_t> track = pick(TagRole::input);
    if (!track || !witness_.running() || enter_pair(*track)) {
      return;
    }
    const Track& input = record_.tracks[*track];
    const TagValue value = random_entry(dice_, input);
    // A value can be entered again, but a bit or the screen can only be changed.
    if (value != input.terminal.back().value ||
        (!value.is_bit() && input.kind == Track::Kind::tag)) {
      put(input, value);
      operated({*track}, text_of(value));
    }
  }

  /// At times changes two neighbouring words with one notification, as a macro would.
  bool enter_pair(std::size_t first) {
    const auto is_plain_input = [this](std::size_t track, int address) {
      const Tag& tag = record_.tracks[track].tag;
      return tag.role == TagRole::input && tag.type == TagType::uint16 && tag.area == Area::word &&
             tag.address == address;
    };
    const int address = record_.tracks[first].tag.address;
    if (first + 1 == record_.tracks.size() || !is_plain_input(first, address) ||
        !is_plain_input(first + 1, address + 1) || one_in(dice_, 2)) {
      return false;
    }
    std::vector<std::uint16_t> words;
    for (const Track* track : {&record_.tracks[first], &record_.tracks[first + 1]}) {
      const TagValue value = one_in(dice_, 3) ? track->blank() : random_entry(dice_, *track);
      words.push_back(static_cast<std::uint16_t>(bits_of(track->tag, value)));
    }
    if (words[0] == witness_.terminal().word(address) ||
        words[1] == witness_.terminal().word(address + 1)) {
      return false;  // The frame would not show that the operator had been at that one.
    }
    witness_.terminal().change_words(address, words);
    operated({first, first + 1}, fmt::format("and the next, words {} and {}", words[0], words[1]));
    return true;
  }

  [[nodiscard]] bool is_down(std::size_t track) const {
    return record_.tracks[track].terminal.back().value.on();
  }

  bool press_for(Duration length) {
    const std::optional<std::size_t> track = pick(TagRole::button);
    const bool has_free_hand = std::ranges::count_if(by_role_[TagRole::button],
                                                     std::bind_front(&Episode::is_down, this)) < 2;
    if (!track || !witness_.running() || is_down(*track) || !has_free_hand) {
      return false;
    }
    push_down(*track, length);
    operated({*track}, "down");
    return true;
  }

  void press() { press_for(16 * random_length(8)); }

  void push_down(std::size_t track, Duration length) {
    push(witness_.terminal(), record_.tracks[track].tag, true);
    later(length, std::bind_front(&Episode::let_go, this, track));
  }

  void let_go(std::size_t track) {
    if (!is_down(track)) {
      return;
    }
    if (witness_.running()) {
      push(witness_.terminal(), record_.tracks[track].tag, false);
      operated({track}, "up");
    } else {
      later(1s, std::bind_front(&Episode::let_go, this, track));
    }
  }

  void visit_menu() {
    if (witness_.running() && now() >= outage_end_) {
      witness_.terminal().leave_run();
      operated({}, "to the menu");
      later(begin_outage(random_length(18)), [this] {
        witness_.terminal().enter_run();
        operated({}, "to RUN");
      });
    }
  }

  // The terminal.

  Duration begin_outage(Duration length) {
    outage_end_ = now() + length;
    tally_.add(Row::outages);
    return length;
  }

  void restart() {
    if (!witness_.on()) {
      return;
    }
    if (line_.deadline() || witness_.deadline()) {  // It cuts an exchange short.
      record_.troubles.push_back({now(), now() + record_.on_wire(wire::max_frame_size)});
    }
    line_.power_cycle(now());
    if (!driver_.suspended()) {  // Else it waits in the port's buffer.
      witness_.lose_inbound();
    }
    const bool is_ns = plant_.terminal.model == Model::ns;
    const int kind = is_ns ? dice_.below(5) : dice_.below(8);
    if (kind < 5) {
      lose_all(kind == 0);
    } else if (kind == 5) {
      reload_tables();
    } else {
      note("restart");
      witness_.changed({}, Author::nobody);
    }
    // No terminal is swapped in an instant.
    if (kind == 0 || !one_in(dice_, 4)) {
      const Duration length = 2s + 4 * random_length(hostile_ && one_in(dice_, 4) ? 16 : 10);
      witness_.set_on(false);
      later(length, [this] { witness_.set_on(true); });
      outage_end_ = std::max(outage_end_, now() + length);
    }
  }

  void note_loss(const Tracks& tracks, std::string_view what) {
    witness_.changed(tracks, Author::loss);
    record_.losses.push_back(now());
    tally_.add(Row::losses);
    note(what);
  }

  void lose_all(bool swapped) {
    sim::Terminal& terminal = witness_.terminal();
    terminal.set_battery_low(true);
    terminal.power_cycle(now());
    terminal.set_battery_low(false);
    terminal.power_cycle(now());  // So that `RR` has nothing to repeat.
    for (const Track& track : record_.tracks) {
      if (track.kind == Track::Kind::clock) {
        terminal.set_numeral(255, Numeral::from(9901, plant_.terminal.areas.coding));
      } else if (swapped && track.kind == Track::Kind::tag && !track.is_button()) {
        store(terminal, track.tag, spare_value(track));
      }
    }
    note_loss(all_tracks(), swapped ? "swapped for a spare" : "restart, wiped");
  }

  /// The spare may have been on this line before, and so have an earlier marker.
  TagValue spare_value(const Track& track) {
    const TagValue& present = track.terminal.back().value;
    TagValue value = track.is(TagRole::marker)
                         ? track.terminal[dice_.below(track.terminal.size())].value
                         : present;
    const auto ours =
        std::ranges::find(track.terminal | std::views::reverse, Author::host, &Moment::author);
    while (value == present ||
           (ours.base() != track.terminal.begin() && value == ours->value && !value.is_bit())) {
      value = random_value(dice_, track);
    }
    return value;
  }

  /// A string's initial text may be the very one that the host wrote.
  void reload_tables() {
    Tracks tracks = all_tracks();
    std::erase_if(tracks, [this](std::size_t index) {
      const Track& track = record_.tracks[index];
      if (track.tag.area == Area::string) {
        return track.is(TagRole::display) && one_in(dice_, 2);
      }
      return track.kind != Track::Kind::tag || track.tag.area != Area::numeral;
    });
    for (const std::size_t track : tracks) {
      store(witness_.terminal(), record_.tracks[track].tag, record_.tracks[track].blank());
    }
    note_loss(tracks, "restart, numerals and strings reloaded");
  }

  void change_a_display() {
    const std::optional<std::size_t> index = pick(TagRole::display);
    if (index && record_.tracks[*index].kind == Track::Kind::tag) {
      const Track& track = record_.tracks[*index];
      store(witness_.terminal(), track.tag, spare_value(track));
      witness_.changed({*index}, Author::stray);
      note("something changes " + track.tag.name);
    }
  }

  void begin_ailment() {
    const bool refuses = one_in(dice_, 2);
    const std::optional<std::size_t> index =
        pick(refuses && one_in(dice_, 3) ? TagRole::input : TagRole::display);
    if (!index) {
      return;
    }
    // Words are never refused, since fences read them, and a bit cannot be cut short.
    Track& track = record_.tracks[*index];
    const bool can_ail = refuses ? track.tag.area != Area::word : track.tag.type != TagType::bit;
    if (can_ail && track.kind == Track::Kind::tag && !track.ailment) {
      const Duration length = any_of(dice_, {20s, 90s});
      track.ailment = {.lasts = {now(), now() + length}, .refuses = refuses};
      note(fmt::format("the terminal {} {}", refuses ? "refuses" : "alters", track.tag.name));
      later(length, [this, &track] { note(track.tag.name + " is sound again"); });
      set({*index});
    }
  }

  // The line and the host.

  [[nodiscard]] bool in_outage() const {
    return now() < outage_end_ || driver_.interruption() != Interruption::none ||
           !line_.connected();
  }

  void cut_line() {
    if (in_outage()) {
      return;
    }
    const Duration length = begin_outage(random_length(18));
    if (one_in(dice_, 3)) {
      line_.hang_up(now());
      later(length, [this] {
        witness_.lose_inbound();
        line_.come_back(now());
      });
      return;
    }
    using enum Interruption;
    const Interruption way =
        plant_.gateway ? any_of(dice_, {unplugged, wedged, kicked}) : unplugged;
    driver_.interrupt(way);
    witness_.forget_missed();
    if (way != wedged) {
      const std::string_view glitch = way == unplugged && one_in(dice_, 2) ? "\xFF" : "";
      later(length, [this, glitch] { driver_.interrupt(Interruption::none, glitch); });
    }
  }

  void suspend_host() {
    if (in_outage()) {
      return;
    }
    const Duration length = any_of(dice_, {300ms, 2000ms, 4000ms, 15000ms, 60000ms});
    const bool clock_runs = one_in(dice_, 2);
    outage_end_ = now() + length;
    record_.suspensions.push_back({now(), outage_end_});
    record_.troubles.push_back(record_.suspensions.back());
    tally_.add(Row::suspensions);
    note(fmt::format("the host {} until {}", clock_runs ? "is stopped" : "sleeps",
                     text_of(outage_end_)));
    driver_.suspend(length, clock_runs);
  }

  void storm() {
    faults_ = random_storm(dice_);
    line_.set_faults(faults_);
    later(any_of(dice_, {2s, 8s, 30s}), [this] { line_.set_faults({}); });
  }

  /// Nothing else happens meanwhile, so that the one lost frame is all the trouble there is.
  void hold_through_drop() {
    pass(healing_time);
    if (press_for(2s)) {
      pass(100ms + random_length(10));
      drop_is_lone_ = true;
      line_.inject(sim::Fault::drop_frame,
                   any_of(dice_, {sim::Direction::to_host, sim::Direction::to_device}));
      pass(2s);
    }
  }

  void stop_unannounced() {
    const Track* const stop = record_.find(TagRole::stop);
    if (stop == nullptr) {
      return;
    }
    pass(healing_time + 3s);
    const auto track = static_cast<std::size_t>(stop - record_.tracks.data());
    if (witness_.running() && !is_down(track)) {
      push_down(track, 4s);
      note("operator: " + stop->tag.name + " down, unannounced");
      tally_.add(Row::swallowed, witness_.operated({track}, true));
      pass(2s);
    }
  }

  // The record.

  void observe(const sim::Passage& passage) {
    tally_.add(Row::frames, passage.sent.empty() ? 0 : 1);
    if (passage.direction == sim::Direction::to_host) {
      witness_.line_carries(passage.sent,
                            passage.delivered.find(passage.sent) != std::string_view::npos);
    }
    if (!passage.fault && !passage.sent.empty()) {
      return;
    }
    Duration length = record_.on_wire(wire::max_frame_size);
    if (passage.fault == sim::Fault::delay_byte || passage.fault == sim::Fault::delay_frame) {
      length += faults_.delay;
    } else if (passage.fault == sim::Fault::late_reply) {
      length += faults_.lateness;
    } else if (passage.fault == sim::Fault::drop_frame && std::exchange(drop_is_lone_, false)) {
      record_.lone_drops.push_back(passage.time);
      length = 0s;
    }
    record_.troubles.push_back({passage.time, passage.time + length});
    if (passage.fault) {
      tally_.add(Row::faults);

      note(fmt::format("  {} makes {} into {}", to_string(*passage.fault),
                       escape_bytes(passage.sent), escape_bytes(passage.delivered)));
    }
  }

  void collect() {
    witness_.host_sends(program_.session().line().output(), now());
    program_.look();
    note_reach();
  }

  void note_reach() {
    const bool reachable =
        witness_.running() && line_.connected() && driver_.interruption() == Interruption::none;
    const Time since = at(record_.reachable, now()).time;
    update(record_.running, witness_.running(), now());
    if (update(record_.reachable, reachable, now())) {
      note(reachable ? "reachable" : "out of reach");
      if (reachable && record_.reachable.size() > 1) {
        record_.troubles.push_back({since, now()});
      }
    }
  }

  Log logger() { return log_ != nullptr ? Log{std::bind_front(&Episode::note, this)} : nullptr; }

  void note(std::string_view text) {
    if (log_ != nullptr) {
      *log_ << fmt::format("{:>9} {}\n", text_of(now()), text);
    }
  }

  bool hostile_;
  sim::Dice dice_;
  Tally& tally_;
  std::ostream* log_;
  Plant plant_;
  Record record_;
  Witness witness_;
  sim::Line line_;
  Program program_;
  Driver driver_;

  std::map<TagRole, Tracks> by_role_;  // A stop counts as a button.
  std::multimap<Time, std::function<void()>> agenda_;
  sim::Faults faults_;
  Time outage_end_{};
  bool drop_is_lone_ = false;
};

}  // namespace

void run_episode(Conditions conditions, std::uint64_t seed, Tally& tally, std::ostream* log) {
  tally.begin_episode(seed, log != nullptr);
  try {
    judge(Episode{conditions, seed, tally, log}.run(), tally);
  } catch (const std::exception& error) {
    tally.broken(Row::stuck, error.what());
  }
}

Tally simulate(Conditions conditions, std::uint64_t steps) {
  Tally tally;
  const std::uint64_t episodes = steps / steps_per_episode / (conditions.ns ? 2 : 1);
  for (std::uint64_t seed = 1; seed <= episodes; ++seed) {
    run_episode(conditions, seed, tally);
  }
  tally.check_ceilings();
  return tally;
}

}  // namespace ptlink::test::promises
