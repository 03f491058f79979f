#pragma once

#include <chrono>
#include <functional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <ptlink/sim/line.hpp>
#include <ptlink/sim/terminal.hpp>

#include "hmi/run/hmi_session.hpp"
#include "reliability/driver.hpp"

namespace ptlink::test {

/// The design's sample panel, with a second button.
inline std::vector<Tag> sample_tags() {
  return {{.name = "temperature", .area = Area::numeral, .address = 1, .decimals = 1},
          {.name = "target",
           .area = Area::numeral,
           .address = 10,
           .role = TagRole::input,
           .min = 0,
           .max = 1000},
          {.name = "state", .area = Area::string, .length = 20},
          {.name = "pump", .address = 20, .bit = 3},
          {.name = "start", .address = 10, .bit = 0, .role = TagRole::button},
          {.name = "jog", .address = 10, .bit = 2, .role = TagRole::button}};
}

inline constexpr SystemAreas sample_areas{.control = 100, .notify = 110};

inline const Tag sample_marker{
    .name = "marker", .area = Area::numeral, .address = 499, .role = TagRole::marker};
inline const Tag sample_stop{.name = "stop", .address = 10, .bit = 1, .role = TagRole::stop};

inline std::vector<Tag> sample_tags_and(const std::vector<Tag>& more) {
  std::vector<Tag> tags = sample_tags();
  tags.insert(tags.end(), more.begin(), more.end());
  return tags;
}

/// The core, a session, a line at 9600 baud and a terminal, on a fake clock.
class HmiRig {
 public:
  explicit HmiRig(std::vector<Tag> tags = sample_tags(),
                  const sim::TerminalOptions& terminal_options = {.areas = sample_areas},
                  HmiOptions options = {.areas = sample_areas})
      : terminal{terminal_options},
        line{terminal,
             {.paced = true,
              .observer =
                  [this](const auto& frame) {
                    record(frame);
                  }}},
        options_{std::move(options)},
        tags_{std::make_shared<const hmi::TagTable>(std::move(tags), options_)},
        session_{
            tags_,
            options_,
            5000,
            {.now =
                 [this] { return hmi::WallTime{} + driver.now().time_since_epoch() + time_asleep; },
             .local =
                 [this] {
                   return local_time;
                 }}},
        driver{session_, line, {.collect = [this] {
                 after_each_step();
               }}} {}

  hmi::Core& core() { return session_.core(); }

  void set(std::string_view name, const TagValue& value) {
    const std::size_t tag = tags_->find(name);
    core().set(tag, hmi::encode((*tags_)[tag], value, options_), driver.now());
  }
  void show_screen(int screen) { core().show_screen(screen, driver.now()); }
  void set_buzzer(Buzzer buzzer) { core().set_buzzer(buzzer, driver.now()); }
  TagValue get(std::string_view name) { return core().get(tags_->find(name), driver.now()); }

  void run(std::chrono::milliseconds time) {
    session_.wake(driver.now());
    driver.run_until(driver.now() + time);
  }

  /// How long it took, or `limit`.
  std::chrono::milliseconds run_until(const std::function<bool()>& done,
                                      std::chrono::milliseconds limit = std::chrono::minutes{1}) {
    std::chrono::milliseconds taken{0};
    for (; !done() && taken < limit; ++taken) {
      run(std::chrono::milliseconds{1});
    }
    return taken;
  }

  /// The same, while a program gives these tags new values every 20 ms.
  std::chrono::milliseconds run_moving(
      const std::vector<std::string>& names, std::chrono::milliseconds limit,
      const std::function<bool()>& done = [] { return false; }) {
    constexpr std::chrono::milliseconds cycle{20};
    std::chrono::milliseconds taken{0};
    for (; !done() && taken < limit; taken += cycle) {
      ++cycles_;
      for (const std::string& name : names) {
        set(name, cycles_ % 5000 + 1);
      }
      run(cycle);
    }
    return taken;
  }

  /// Gives the error, if any.
  std::string sync() {
    hmi::Sync sync = core().begin_sync();
    run_until([&] { return core().poll(sync).has_value(); });
    return core().poll(sync).value().message();
  }

  /// Gets in step, and forgets the changes and frames so far.
  void begin() {
    if (const std::string error = sync(); !error.empty()) {
      throw std::runtime_error{error};
    }
    changes();
    frames.clear();
  }

  /// The notification of `action` never arrives.
  void unseen(const std::function<void()>& action) {
    action();
    terminal.take_output();
  }

  /// As if the terminal had sent them.
  void receive(std::string_view noise) { session_.received(noise, driver.now()); }

  void wipe() {
    unseen([this] { terminal.set_battery_low(true); });
    line.power_cycle(driver.now());
  }

  void unplug() { driver.interrupt(Driver::Interruption::unplugged); }
  void plug_in() { driver.interrupt(Driver::Interruption::none); }

  /// Takes all of them, but gives the warnings only to `warnings`.
  std::vector<std::string> changes() {
    std::vector<std::string> texts;
    while (const std::optional<HmiChange> change = core().take_change()) {
      const std::string reason = change->reason.empty() ? "" : ": " + change->reason;
      const bool warns = change->kind == HmiChange::Kind::warning;
      (warns ? warnings : texts).push_back(to_string(*change) + reason);
    }
    return texts;
  }

  /// The frames that change the terminal.
  [[nodiscard]] std::vector<std::string> writes() const {
    std::vector<std::string> found = frames;
    std::erase_if(found, [](const std::string& frame) { return frame[0] != 'W'; });
    return found;
  }

  sim::Terminal terminal;
  sim::Line line;
  std::vector<std::string> frames;  ///< Those sent, without ESC, sum and CR.
  std::vector<std::string> warnings;
  std::size_t bytes = 0;  ///< In both directions.
  std::function<void()> after_each_step = [] {
  };
  DateTime local_time{};
  std::chrono::seconds time_asleep{};  ///< How far the wall clock is ahead of the steady one.

 private:
  void record(const sim::Passage& frame) {
    bytes += frame.sent.size();
    if (frame.direction == sim::Direction::to_device) {
      frames.emplace_back(frame.sent.substr(1, frame.sent.size() - 4));
    }
  }

  int cycles_ = 0;
  HmiOptions options_;
  std::shared_ptr<const hmi::TagTable> tags_;
  hmi::HmiSession session_;

 public:
  Driver driver;
};

}  // namespace ptlink::test
