// What an `Hmi` gets through to a slow terminal at 9600 baud. These run on a fake clock.

#include <map>
#include <stdexcept>

#include <fmt/format.h>

#include "hmi/core/rig.hpp"
#include "support/frames.hpp"
#include "table.hpp"
#include "workload.hpp"

namespace ptlink::bench {
namespace {

using namespace std::chrono_literals;
using test::HmiRig;

constexpr int jog_word = 10;
constexpr int jog_bit = 2;

double in_milliseconds(std::chrono::nanoseconds time) {
  return in_microseconds(time) / 1000;
}

// A panel with an input, a marker and a stop, and four values of which no two share a frame.
class MovingPanel {
 public:
  explicit MovingPanel(std::chrono::milliseconds answer_time)
      : rig{tags(), {.areas = test::sample_areas, .answer_time = answer_time}} {
    rig.set("target", 800);
    rig.begin();
  }

  void run(std::chrono::milliseconds time) { rig.run_moving(names, time); }

  const std::vector<std::string> names{"w30", "w40", "w50", "w60"};
  HmiRig rig;

 private:
  [[nodiscard]] std::vector<Tag> tags() const {
    std::vector<Tag> list = test::sample_tags_and({test::sample_marker, test::sample_stop});
    for (const std::string& name : names) {
      list.push_back({.name = name, .address = std::stoi(name.substr(1))});
    }
    return list;
  }
};

void pause_during_hold(benchmark::State& state) {
  MovingPanel panel{50ms};
  HmiRig& rig = panel.rig;
  rig.terminal.touch(jog_word, jog_bit);
  std::map<int, std::pair<std::uint16_t, sim::Time>> last;
  std::chrono::nanoseconds longest{};
  rig.after_each_step = [&] {
    for (const int word : {30, 40, 50, 60}) {
      auto& [value, since] = last.try_emplace(word, 0, rig.driver.now()).first->second;
      longest = std::max(longest, rig.driver.now() - since);
      if (std::exchange(value, rig.terminal.word(word)) != rig.terminal.word(word)) {
        since = rig.driver.now();
      }
    }
  };
  while (state.KeepRunning()) {
    panel.run(10min);
  }
  if (!rig.get("jog").on()) {
    throw std::runtime_error{"the button let go"};
  }
  add_row(
      {.measure = "Longest pause of one of four moving values during a hold, answers after 50 ms",
       .unit = "ms",
       .ours = in_milliseconds(longest),
       .target = at_most(1100)});
}
BENCHMARK(pause_during_hold)->Iterations(1);

void screen_behind_strings(benchmark::State& state) {
  constexpr auto answer_time = 20ms;
  std::vector<Tag> tags(8);
  for (std::size_t entry = 0; entry < tags.size(); ++entry) {
    tags[entry] = {
        .name = std::to_string(entry), .area = Area::string, .address = static_cast<int>(entry)};
  }
  HmiRig rig{tags, {.areas = test::sample_areas, .answer_time = answer_time}};
  rig.show_screen(1);
  rig.begin();
  std::chrono::nanoseconds worst{};
  for (int page = 2; state.KeepRunning(); ++page) {
    for (const Tag& tag : tags) {
      rig.set(tag.name, fmt::format("Page {}", page));
    }
    rig.run(std::chrono::milliseconds{page});
    rig.show_screen(page);
    worst = std::max<std::chrono::nanoseconds>(
        worst, rig.run_until([&] { return rig.terminal.screen() == page; }));
    rig.run(2s);
  }
  const std::size_t bytes = test::summed("WS10000" + std::string(max_string_length, ' ')).size() +
                            test::summed("WS00").size() + test::summed("WM90100123").size();
  add_row({"A change of screen behind eight strings, answers after 20 ms", "ms",
           in_milliseconds(worst), "the frame in flight, and its own",
           in_milliseconds(wire_time({}, bytes) + 2 * answer_time), at_most(1)});
}
BENCHMARK(screen_behind_strings)->Iterations(600);

// A hold whose press is late or lost never begins, and so is not counted.
void holds_cut(benchmark::State& state) {
  constexpr double each = 0.01 / 5;
  MovingPanel panel{20ms};
  HmiRig& rig = panel.rig;
  rig.line.set_faults({.drop_byte = each,
                       .corrupt_byte = each,
                       .insert_byte = each,
                       .drop_frame = each,
                       .corrupt_frame = each});
  int cut = 0;
  while (state.KeepRunning()) {
    do {
      rig.terminal.release(jog_word, jog_bit);
      panel.run(1s);
      rig.changes();
      rig.terminal.touch(jog_word, jog_bit);
      panel.run(2s);
    } while (std::ranges::count(rig.changes(), "jog = true") == 0);
    cut += rig.get("jog").on() ? 0 : 1;
    rig.frames.clear();
  }
  add_row({.measure = "Of 2,000 holds of 2 s, those cut at 1% damaged frames, answers after 20 ms",
           .unit = "holds",
           .ours = static_cast<double>(cut),
           .target = at_most(19)});
}
BENCHMARK(holds_cut)->Iterations(2000);

void restore_time(benchmark::State& state) {
  constexpr auto answer_time = 20ms;
  constexpr int first = 1000;
  constexpr std::size_t count = 2000;
  Words words = random_words(count);
  std::vector<Tag> tags = test::sample_tags_and({test::sample_marker});
  for (std::size_t index = 0; index < words.size(); ++index) {
    words[index] |= 1U;
    tags.push_back({.name = std::to_string(index), .address = first + static_cast<int>(index)});
  }
  const auto least = wire_time({}, fewest_write_bytes(words, true)) + int{count / 50} * answer_time;
  HmiRig rig{tags, {.areas = test::sample_areas, .answer_time = answer_time}};
  for (std::size_t index = 0; index < words.size(); ++index) {
    rig.set(std::to_string(index), words[index]);
  }
  rig.begin();
  std::chrono::nanoseconds worst{};
  while (state.KeepRunning()) {
    rig.wipe();
    rig.run_until([&] { return rig.terminal.numeral(test::sample_marker.address).raw != 0; });
    const sim::Time start = rig.driver.now();
    rig.begin();
    worst = std::max(worst, rig.driver.now() - start);
    rig.run(1300ms);
  }
  add_row({"Restoring 2,000 tags, answers after 20 ms", "ms", in_milliseconds(worst),
           "the fewest frames' wire and answer time", in_milliseconds(least), at_most(1.2)});
}
BENCHMARK(restore_time)->Iterations(5);

}  // namespace
}  // namespace ptlink::bench
