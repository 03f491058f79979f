// The panel of a bottle filler: it shows the progress of a batch, lets the operator start and
// pause the machine and change the batch size, and beeps when the batch is done.
// Usage: machine_panel PORT

#include <chrono>
#include <iostream>
#include <system_error>
#include <variant>

#include <ptlink/ptlink.hpp>

namespace {

// What the screen data defines.
constexpr ptlink::SystemAreas areas{.control = 100, .notify = 110};
constexpr int production_screen = 2;
constexpr ptlink::SwitchChanged start_stop_pressed{.word = 10, .bit = 0, .on = true};
constexpr int filled_numeral = 0;
constexpr int batch_size_numeral = 1;  // An input field.
constexpr int state_string = 0;
constexpr int filling_lamp = 0;

constexpr int default_batch_size = 20;
constexpr std::chrono::milliseconds time_per_bottle{50};

bool is_start_stop_press(const ptlink::PanelEvent& change) {
  const auto* const touch = std::get_if<ptlink::SwitchChanged>(&change);
  return touch != nullptr && *touch == start_stop_pressed;
}

int fill_batch(ptlink::BlockingClient& pt) {
  const ptlink::Panel panel{areas};
  pt.exec(panel.show_screen(production_screen));
  pt.exec(panel.set_buzzer(ptlink::Buzzer::off));

  ptlink::Mirror mirror{areas};
  mirror.set_numeral(batch_size_numeral, ptlink::Numeral::from(default_batch_size));
  mirror.flush(pt);
  std::cout << "Waiting for the start button" << std::endl;

  int filled = 0;
  bool started = false;
  bool done = false;
  while (!done || mirror.pending()) {
    while (const auto event = pt.next_event(time_per_bottle)) {
      mirror.observe(*event);
      for (const ptlink::PanelEvent& change : panel.interpret(*event)) {
        if (is_start_stop_press(change)) {
          started = !started;
        }
      }
    }

    // The operator may have changed the batch size, so the mirror is asked for it.
    done = filled >= mirror.numeral(batch_size_numeral)->value();
    const bool filling = started && !done;
    filled += filling ? 1 : 0;

    mirror.set_numeral(filled_numeral, ptlink::Numeral::from(filled));
    mirror.set_string(state_string, filling ? "Filling" : "Stopped");
    mirror.set_bit(filling_lamp, filling);
    std::error_code error;
    mirror.flush(pt, error);
    if (error) {
      std::cerr << "The display is behind: " << error.message() << '\n';
    }
  }

  pt.exec(panel.set_buzzer(ptlink::Buzzer::short_beeps));
  return filled;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: machine_panel PORT\n";
    return 2;
  }
  try {
    ptlink::BlockingClient pt{argv[1]};
    const int filled = fill_batch(pt);
    std::cout << "Filled " << filled << " bottles\n";
  } catch (const ptlink::Error& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
