#include "hmi/simulation/simulation.hpp"

#include <array>
#include <functional>
#include <map>
#include <memory>

#include <fmt/format.h>

#include "hmi/run/hmi_session.hpp"
#include "hmi/simulation/cells.hpp"
#include "hmi/simulation/models.hpp"
#include "hmi/simulation/pauses.hpp"
#include "hmi/simulation/plant.hpp"
#include "hmi/simulation/program.hpp"
#include "hmi/simulation/witness.hpp"
#include "reliability/driver.hpp"

namespace ptlink::test::promises {
namespace {

using namespace std::chrono_literals;
using Interruption = Driver::Interruption;

bool is_polled(const Plant& plant, const Tag& tag) {
  const NoticeStart start = plant.options.notice_start;
  return plant.terminal.model == Model::ns && tag.role != TagRole::display &&
         (tag.bit || tag.address < (tag.area == Area::bit ? start.bits : start.words));
}

Record blank_record(const Plant& plant) {
  Record record{.serial = plant.options.client.serial, .terminal = plant.terminal};
  for (const Tag& tag : plant.tags) {
    record.tracks.push_back({.tag = tag, .polled = is_polled(plant, tag)});
  }
  const SystemAreas& areas = plant.terminal.areas;
  if (const std::optional<int> first = areas.control ? areas.control : areas.system_words) {
    const Tag screen{
        .name = "screen", .address = *first, .type = TagType::uint16, .role = TagRole::input};
    Tag buzzer{.name = "buzzer", .address = *first + control_bits_offset, .type = TagType::uint16};
    if (areas.system_bits) {
      buzzer.area = Area::bit;
      buzzer.address = *areas.system_bits + first_buzzer_bit;
      buzzer.length = buzzer_bit_count;
    }
    record.tracks.push_back({.tag = screen, .kind = Track::Kind::screen});
    record.tracks.push_back({.tag = buzzer, .kind = Track::Kind::buzzer});
  }
  return record;
}

class Episode {
 public:
  Episode(Conditions conditions, std::uint64_t seed, Tally& tally, std::ostream* log)
      : hostile_{conditions.weather == Weather::hostile},
        dice_{seed},
        tally_{tally},
        log_{log},
        plant_{traced(random_plant(dice_, conditions.ns))},
        record_{blank_record(plant_)},
        witness_{record_},
        line_{witness_,
              {.serial = record_.serial,
               .paced = true,
               .observer = std::bind_front(&Episode::observe, this)}},
        program_{plant_, dice_.below(UINT32_MAX), record_, logger()},
        driver_{
            program_.machine(),
            line_,
            {.collect = std::bind_front(&Episode::collect, this),
             .receiving = [this](std::string_view bytes) { witness_.host_receives(bytes, now()); },
             .port_lost = std::bind_front(&Witness::lose_inbound, &witness_),
             .missing = std::bind_front(&Witness::host_misses, &witness_)}} {
    if (plant_.gateway) {
      driver_.use_gateway(*plant_.gateway);
    }
    for (std::size_t index = 0; index < record_.tracks.size(); ++index) {
      by_role_[record_.tracks[index].tag.role].push_back(index);
    }
  }

  const Record& run() {
    leave_a_past();
    if (!one_in(dice_, 4)) {
      set_many();
    }
    if (hostile_ && one_in(dice_, 4)) {
      cut_line();
    }
    for (int step = 0; step < steps_per_episode; ++step) {
      pass(random_pause());
      act();
      tally_.add(Row::steps);
    }
    while (!agenda_.empty()) {
      pass(agenda_.rbegin()->first - now());
    }
    pass(40s);
    record_.end = now();
    tally_.add(Row::wipes, record_.wipes.size());
    return record_;
  }

 private:
  struct Act {
    int weight = 0;
    void (Episode::*run)() = nullptr;
    bool hostile = false;
  };

  void act() {
    static constexpr std::array acts{
        Act{280, &Episode::set_display},   Act{50, &Episode::preset},
        Act{10, &Episode::set_many},       Act{8, &Episode::stream},
        Act{40, &Episode::sync},           Act{220, &Episode::press},
        Act{220, &Episode::make_entry},    Act{20, &Episode::restart},
        Act{14, &Episode::cut_line, true}, Act{6, &Episode::visit_menu, true},
        Act{8, &Episode::storm, true}};
    int total = 0;
    for (const Act& each : acts) {
      total += hostile_ || !each.hostile ? each.weight : 0;
    }
    int choice = dice_.below(total);
    for (const Act& each : acts) {
      choice -= each.weight;
      if (choice < 0) {
        return (this->*each.run)();
      }
    }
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
    return std::max(random_length(11), (outage_end_ - now()) / 4);
  }

  void later(Duration delay, std::function<void()> action) {
    agenda_.emplace(now() + delay, std::move(action));
  }

  void pass(Duration length) {
    const Time end = now() + length;
    driver_.settle();
    while (now() < end || (!agenda_.empty() && agenda_.begin()->first <= now())) {
      Time limit = agenda_.empty() ? end : std::min(end, agenda_.begin()->first);
      if (program_.holds_any()) {
        limit = std::min(limit, now() + sample_period);
      }
      driver_.step(limit);
      if (!agenda_.empty() && agenda_.begin()->first <= now()) {
        agenda_.extract(agenda_.begin()).mapped()();
        driver_.settle();
      }
    }
    program_.read_inputs(now());
  }

  // The program.

  std::optional<std::size_t> pick(TagRole role) {
    const std::vector<std::size_t>& tracks = by_role_[role];
    if (tracks.empty()) {
      return std::nullopt;
    }
    // Screen and buzzer come last, and get their share also among many tags.
    return one_in(dice_, 8) ? tracks.back() : tracks[dice_.below(tracks.size())];
  }

  void set(std::optional<std::size_t> track) {
    if (track) {
      program_.set(*track, random_value(dice_, record_.tracks[*track]), now());
      program_.machine().wake(now());
    }
  }

  void set_display() { set(pick(TagRole::display)); }
  void preset() { set(pick(TagRole::input)); }

  void set_many() {
    const bool all = record_.frames.empty() || by_role_[TagRole::display].size() < 100;
    for (const TagRole role : {TagRole::display, TagRole::input}) {
      for (const std::size_t track : by_role_[role]) {
        if (role == TagRole::display && all ? !one_in(dice_, 10) : one_in(dice_, 8)) {
          program_.set(track, random_value(dice_, record_.tracks[track]), now());
        }
      }
    }
    program_.machine().wake(now());
  }

  /// Sets a few tags in every cycle, often faster than the line can carry them.
  void stream() {
    const Duration period = any_of(dice_, {20ms, 50ms, 250ms});
    const Duration length = any_of(dice_, {1s, 3s, 16s});
    for (int count = dice_.below(3); count >= 0; --count) {
      later(period,
            std::bind_front(&Episode::cycle, this, pick(TagRole::display), period, now() + length));
    }
  }

  void cycle(std::optional<std::size_t> track, Duration period, Time end) {
    set(track);
    if (now() < end) {
      later(period, std::bind_front(&Episode::cycle, this, track, period, end));
    }
  }

  void sync() {
    set(pick(one_in(dice_, 4) ? TagRole::input : TagRole::display));
    program_.begin_sync(now());
  }

  // The operator.

  void operated(std::optional<std::size_t> track, std::string_view what) {
    const bool vanish = hostile_ && one_in(dice_, 6);
    tally_.add(Row::swallowed, witness_.operated(track, vanish, now()));
    note(fmt::format("operator: {} {}{}", track ? record_.tracks[*track].tag.name : "goes", what,
                     vanish ? ", unannounced" : ""));
  }

  /// Somebody was here before the program: there are values, and a switch may be down.
  void leave_a_past() {
    sim::Terminal& terminal = witness_.terminal();
    terminal.set_battery_low(one_in(dice_, 4));
    const bool used = !one_in(dice_, 4);
    for (const Track& track : record_.tracks) {
      if (used && track.tag.bit) {
        terminal.set_word(track.tag.address, dice_.below<std::uint16_t>(UINT16_MAX));
      }
    }
    for (std::size_t index = 0; index < record_.tracks.size(); ++index) {
      const Track& track = record_.tracks[index];
      if (track.tag.role == TagRole::button) {
        push(terminal, track.tag, false);
        if (one_in(dice_, 8)) {
          push_down(index, 3s);
        }
      } else if (used && track.kind != Track::Kind::buzzer) {
        put(track, random_entry(dice_, track));
      }
    }
    witness_.begin();
  }

  void put(const Track& track, const TagValue& value) {
    if (track.kind == Track::Kind::screen) {
      witness_.terminal().change_screen(static_cast<int>(value.number().value()));
    } else {
      enter(witness_.terminal(), plant_.terminal.model, track.tag, value);
    }
  }

  void make_entry() {
    const std::optional<std::size_t> track = pick(TagRole::input);
    if (!track || !witness_.running()) {
      return;
    }
    const Track& input = record_.tracks[*track];
    const TagValue value = random_entry(dice_, input);
    // A value can be entered again, but a bit or the screen can only be changed.
    if (value != input.terminal.back().value ||
        (!value.is_bit() && input.kind == Track::Kind::tag)) {
      put(input, value);
      operated(track, text_of(value));
    }
  }

  [[nodiscard]] bool is_down(std::size_t track) const {
    return record_.tracks[track].terminal.back().value.on();
  }

  void press() {
    const std::optional<std::size_t> track = pick(TagRole::button);
    const bool has_free_hand = std::ranges::count_if(by_role_[TagRole::button],
                                                     std::bind_front(&Episode::is_down, this)) < 2;
    if (track && witness_.running() && !is_down(*track) && has_free_hand) {
      push_down(*track, 16 * random_length(8));
      operated(track, "down");
    }
  }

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
      operated(track, "up");
    } else {
      later(1s, std::bind_front(&Episode::let_go, this, track));
    }
  }

  void visit_menu() {
    if (witness_.running() && now() >= outage_end_) {
      witness_.terminal().leave_run();
      operated(std::nullopt, "to the menu");
      return_to_run(begin_outage());
    }
  }

  void return_to_run(Duration delay) {
    returning_ = true;
    later(delay, [this] {
      returning_ = false;
      witness_.terminal().enter_run();
      operated(std::nullopt, "to RUN");
    });
  }

  // The equipment.

  /// Returns its length: from a millisecond to four minutes.
  Duration begin_outage() {
    const Duration length = random_length(18);
    outage_end_ = now() + length;
    tally_.add(Row::outages);
    return length;
  }

  void restart() {
    if (!witness_.on()) {
      return;
    }
    if (line_.deadline()) {  // It cuts a frame short.
      record_.add_trouble({now(), now() + wire_time(record_.serial, wire::max_frame_size)});
    }
    const std::size_t wipes = record_.wipes.size();
    witness_.switch_off(!one_in(dice_, 4));
    line_.power_cycle(now());
    note(record_.wipes.size() > wipes ? "restart, wiped" : "restart");
    if (hostile_ && now() >= outage_end_ && one_in(dice_, 2)) {
      later(begin_outage(), [this] { witness_.switch_on(); });
    } else {
      witness_.switch_on();
    }
  }

  void cut_line() {
    if (now() < outage_end_ || driver_.interruption() != Interruption::none) {
      return;
    }
    const Duration length = begin_outage();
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
    if (way != wedged) {
      const std::string_view glitch = way == unplugged && one_in(dice_, 2) ? "\xFF" : "";
      later(length, [this, glitch] { driver_.interrupt(Interruption::none, glitch); });
    }
  }

  void storm() {
    faults_ = random_storm(dice_);
    line_.set_faults(faults_);
    later(any_of(dice_, {2s, 8s, 30s}), [this] { line_.set_faults({}); });
  }

  // The record.

  void observe(const sim::Passage& passage) {
    tally_.add(Row::frames, passage.sent.empty() ? 0 : 1);
    if (!passage.fault && !passage.sent.empty()) {
      return;
    }
    Duration length = wire_time(record_.serial, wire::max_frame_size);
    if (passage.fault == sim::Fault::delay_byte || passage.fault == sim::Fault::delay_frame) {
      length += faults_.delay;
    } else if (passage.fault == sim::Fault::late_reply) {
      length += faults_.lateness;
    } else if (passage.fault == sim::Fault::truncate) {
      length += plant_.terminal.command_timeout;
    }
    record_.add_trouble({passage.time, passage.time + length});
    if (passage.fault) {
      tally_.add(Row::faults);
      if (passage.direction == sim::Direction::to_host &&
          passage.delivered.find(passage.sent) == std::string_view::npos) {
        witness_.line_spoils(passage.sent);
      }
      note(fmt::format("  {} makes {} into {}", to_string(*passage.fault),
                       escape_bytes(passage.sent), escape_bytes(passage.delivered)));
    }
  }

  void collect() {
    witness_.host_sends(program_.machine().line().output(), now());
    pauses_.follow();
    program_.look(now());
    if (witness_.terminal().mode() == sim::Mode::halted && !returning_) {
      return_to_run(2s);
    }
    const bool reachable =
        witness_.running() && line_.connected() && driver_.interruption() == Interruption::none;
    if (!at(record_.reachable, now()).value.on() && !record_.reachable.empty()) {
      record_.add_trouble({last_collect_, now()});
    }
    last_collect_ = now();
    update(record_.running, witness_.running(), now());
    if (update(record_.reachable, reachable, now())) {
      note(reachable ? "reachable" : "out of reach");
    }
  }

  Plant traced(Plant plant) {
    if (log_ != nullptr) {
      *log_ << description_of(plant);
    }
    plant.options.client.link.trace = [this](const TraceRecord& trace) {
      pauses_.trace(trace);
      if (log_ != nullptr) {
        constexpr std::array marks{">", "<", "<?", "#"};
        note(fmt::format("  {} {}", marks.at(static_cast<std::size_t>(trace.kind)),
                         escape_bytes(trace.bytes)));
      }
    };
    return plant;
  }

  Program::Log logger() {
    return log_ != nullptr ? Program::Log{std::bind_front(&Episode::note, this)} : nullptr;
  }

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
  Pauses pauses_{record_, tally_};
  Witness witness_;
  sim::Line line_;
  Program program_;
  Driver driver_;

  std::map<TagRole, std::vector<std::size_t>> by_role_;
  std::multimap<Time, std::function<void()>> agenda_;
  sim::Faults faults_;
  Time outage_end_{};
  Time last_collect_{};
  bool returning_ = false;
};

}  // namespace

void run_episode(Conditions conditions, std::uint64_t seed, Tally& tally, std::ostream* log) {
  tally.set_seed(seed);
  try {
    judge(Episode{conditions, seed, tally, log}.run(), tally);
  } catch (const std::exception& error) {
    tally.broken(Row::stuck, error.what());
  }
}

Tally simulate(Conditions conditions, std::uint64_t steps) {
  Tally tally;
  for (std::uint64_t done = 0; done + steps_per_episode <= steps; done += steps_per_episode) {
    run_episode(conditions, 1 + done / steps_per_episode, tally);
  }
  return tally;
}

}  // namespace ptlink::test::promises
