// The whole panel of a tank that fills to a target. Usage: tank PORT tank.csv

#include <algorithm>
#include <csignal>
#include <iostream>
#include <thread>

#include <ptlink/hmi.hpp>

using namespace std::chrono_literals;

volatile std::sig_atomic_t stopping = 0;

void show(ptlink::Hmi& hmi, double level, double target, bool pump, bool alarm) {
  const double left = std::max(target - level, 0.0);
  hmi.set_all({{"level", level}, {"percent", level / 10}, {"free", 1000 - level}});
  hmi.set_all({{"left", left}, {"seconds_left", left / 100}, {"flow", pump ? 100 : 0}});
  hmi.set_all({{"pump", pump}, {"valve", pump}, {"full", left == 0}, {"ready", !pump && !alarm}});
  hmi.set_all({{"temperature", 23.7}, {"mass", level * 0.998}});
  hmi.set("state", pump ? "Filling" : "Stopped");
  hmi.set("message", alarm ? "The level is too high" : "");
  hmi.set_buzzer(alarm ? ptlink::Buzzer::short_beeps : ptlink::Buzzer::off);
  if (alarm != hmi.get("alarm").on()) {
    hmi.show_screen(alarm ? 9 : 1);
  }
  hmi.set("alarm", alarm);
}

int main(int argc, char** argv) try {
  if (argc != 3) {
    std::cerr << "usage: tank PORT tank.csv\n";
    return 2;
  }
  for (const int signal : {SIGINT, SIGTERM}) {
    std::signal(signal, [](int) { stopping = 1; });  // A frame that is cut off halts the terminal.
  }
  ptlink::Hmi hmi{argv[1], ptlink::read_tags(argv[2]), {.areas = {.control = 100, .notify = 110}}};
  hmi.set_all({{"target", 800}, {"alarm_level", 950}});  // The operator can change these.
  bool filling = false;
  double level = 0;
  while (stopping == 0) {
    while (const auto change = hmi.next_change(0ms)) {
      std::cout << *change << std::endl;
      filling = change->pressed("start") || (filling && !change->pressed("stop"));
    }
    const double target = *hmi.get("target").number();
    const bool alarm = level > *hmi.get("alarm_level").number();
    filling = filling && hmi.online() && level < target && !alarm;
    const bool pump = filling || (hmi.held("jog") && !alarm);  // Lets go if the line fails.
    level = std::clamp(level + (pump ? 2 : 0) - (hmi.held("drain") ? 2 : 0), 0.0, 1000.0);
    show(hmi, level, target, pump, alarm);
    std::this_thread::sleep_for(20ms);
  }
} catch (const ptlink::Error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
