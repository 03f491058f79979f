// How soon an `Hmi` answers the operator, and what it costs the program's loop.

#include <atomic>
#include <stdexcept>
#include <thread>

#include <fmt/format.h>

#include <ptlink/hmi.hpp>
#include <ptlink/sim.hpp>

#include "support/eventually.hpp"
#include "support/frames.hpp"
#include "table.hpp"
#include "workload.hpp"

namespace ptlink::bench {
namespace {

using namespace std::chrono_literals;

constexpr int button_word = 10;
constexpr int lamp_word = 20;
constexpr int first_other_word = 1000;

// A terminal that tells when its lamp goes on.
class LampTerminal final : public sim::Device {
 public:
  void receive(std::string_view bytes, sim::Time now) override {
    terminal.receive(bytes, now);
    const bool on = terminal.word(lamp_word) != 0;
    if (on != lit) {
      switched = Clock::now();
      lit = on;
      lit.notify_one();
    }
    advance(now);
  }
  void advance(sim::Time /*now*/) override {
    for (const sim::Output& output : terminal.take_output()) {
      send(output.bytes, output.kind);
    }
  }
  void power_cycle(sim::Time now) override { terminal.power_cycle(now); }
  [[nodiscard]] bool ends_frame(std::string_view bytes) const override {
    return terminal.ends_frame(bytes);
  }

  sim::Terminal terminal;
  std::atomic<bool> lit = false;
  Clock::time_point switched;
};

// A program that lights the lamp while the button is down, and shows `others` more words.
class LampPanel {
 public:
  LampPanel(int baud, int others)
      : serial_{.baud = baud},
        server_{device_,
                {.line = {.serial = serial_,
                          .paced = true,
                          .observer =
                              [this](const sim::Passage& frame) {
                                note(frame);
                              }}}},
        hmi_{server_.port(), tags(others), {.client = {.serial = serial_}}} {
    int address = first_other_word;
    for (const std::uint16_t word : random_words(static_cast<std::size_t>(others))) {
      hmi_.set(fmt::format("w{}", address++), word | 1U);
    }
    hmi_.set("lamp", false);
    hmi_.sync(1min);
    program_ = std::jthread{[this] {
      std::error_code closed;
      while (const auto change = hmi_.next_change(1h, closed)) {
        hmi_.set("lamp", hmi_.held("button"), closed);
      }
    }};
  }
  LampPanel(const LampPanel&) = delete;
  LampPanel& operator=(const LampPanel&) = delete;
  ~LampPanel() { hmi_.close(); }

  // At a random moment.
  double press_milliseconds() {
    std::this_thread::sleep_for(std::chrono::microseconds{50'000 + random_() % 200'000});
    const Clock::time_point pressed = Clock::now();
    operate([](sim::Terminal& terminal) { terminal.touch(button_word, 0); });
    device_.lit.wait(false);
    const double taken = in_microseconds(device_.switched - pressed) / 1000;
    operate([](sim::Terminal& terminal) { terminal.release(button_word, 0); });
    device_.lit.wait(true);
    return taken;
  }

  void wipe() {
    operate([](sim::Terminal& terminal) { terminal.set_battery_low(true); });
    server_.power_cycle();
  }

  bool shows(int word) {
    return server_.act([&] { return device_.terminal.word(word) != 0; });
  }

  [[nodiscard]] double wire_milliseconds(std::size_t bytes) const {
    return in_microseconds(wire_time(serial_, bytes)) / 1000;
  }

  // With its acknowledgement.
  [[nodiscard]] std::size_t longest_frame() const {
    return longest_request_ + test::summed("WM00").size();
  }

 private:
  static std::vector<Tag> tags(int others) {
    std::vector<Tag> list{
        {.name = "button", .address = button_word, .bit = 0, .role = TagRole::button},
        {.name = "lamp", .address = lamp_word, .bit = 0}};
    for (int address = first_other_word; address < first_other_word + others; ++address) {
      list.push_back({.name = fmt::format("w{}", address), .address = address});
    }
    return list;
  }

  template <typename Action>
  void operate(Action action) {
    server_.act([&] {
      action(device_.terminal);
      device_.advance({});
    });
  }

  void note(const sim::Passage& frame) {
    if (frame.direction == sim::Direction::to_device) {
      longest_request_ = std::max(longest_request_.load(), frame.sent.size());
    }
  }

  SerialSettings serial_;
  std::mt19937 random_{3};
  std::atomic<std::size_t> longest_request_ = 0;
  LampTerminal device_;
  sim::Server server_;
  Hmi hmi_;
  std::jthread program_;
};

std::size_t press_and_lamp_bytes() {
  return test::summed("ST001000010001").size() + test::summed("WM5002001001").size();
}

void press_to_lamp(benchmark::State& state) {
  LampPanel panel{static_cast<int>(state.range()), 1};
  std::vector<double> samples;
  while (state.KeepRunning()) {
    samples.push_back(panel.press_milliseconds());
  }
  add_row({fmt::format("`Hmi`: a press to its lamp, {} baud", state.range()), "ms", median(samples),
           "wire time", panel.wire_milliseconds(press_and_lamp_bytes()), at_most(1.15)});
}
BENCHMARK(press_to_lamp)->Arg(9600)->Arg(38400)->Iterations(41);

void press_during_restore(benchmark::State& state) {
  constexpr int others = 2000;
  LampPanel panel{static_cast<int>(state.range()), others};
  double worst = 0;
  while (state.KeepRunning()) {
    panel.wipe();
    if (!test::eventually([&] { return panel.shows(first_other_word); })) {
      throw std::runtime_error{"the restore did not start"};
    }
    while (!panel.shows(first_other_word + others - 1)) {
      worst = std::max(worst, panel.press_milliseconds());
    }
  }
  const double allowed = 1.15 * panel.wire_milliseconds(press_and_lamp_bytes()) +
                         panel.wire_milliseconds(panel.longest_frame());
  add_row({fmt::format("The worst during a restore of 2,000 tags, {} baud", state.range()), "ms",
           worst, "that target and one frame", allowed, at_most(1)});
}
BENCHMARK(press_during_restore)->Arg(9600)->Arg(38400)->Iterations(2);

double nanoseconds_per_set(Hmi& hmi, int step) {
  constexpr int calls = 1000;
  const TagHandle level = hmi.tag("level");
  const double microseconds = microseconds_for([&] {
    for (int call = 0; call < calls; ++call) {
      hmi.set(level, 0.1 * call * step);
    }
  });
  return microseconds * 1000 / calls;
}

void set_by_handle(benchmark::State& state) {
  sim::Terminal terminal;
  sim::Server server{terminal, {.line = {.paced = true}}};
  const bool up = state.range() != 0;
  if (!up) {
    server.hang_up();
  }
  Hmi hmi{server.port(), {{.name = "level", .area = Area::numeral, .decimals = 1}}};
  const TagHandle level = hmi.tag("level");
  std::vector<double> changed;
  std::vector<double> unchanged;
  std::vector<double> waking;
  while (state.KeepRunning()) {
    changed.push_back(nanoseconds_per_set(hmi, 1));
    unchanged.push_back(nanoseconds_per_set(hmi, 0));
    if (up) {
      hmi.sync(1min);
      waking.push_back(microseconds_for([&] { hmi.set(level, -1); }) * 1000);
    }
  }
  const auto add = [up](std::string_view what, const std::vector<double>& samples) {
    add_row({.measure = fmt::format("`set` by handle, link {}: {}", up ? "up" : "down", what),
             .unit = "ns",
             .ours = median(samples),
             .target = at_most(1000)});
  };
  add("a new value", changed);
  add("the same value", unchanged);
  if (up) {
    add("one that wakes the idle thread", waking);
  }
}
BENCHMARK(set_by_handle)->Arg(1)->Arg(0)->Iterations(51);

}  // namespace
}  // namespace ptlink::bench
