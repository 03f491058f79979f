// Whatever host, line and operator do, the simulated terminal sends only sound frames.

#include <chrono>

#include <ptlink/protocol/codec.hpp>
#include <ptlink/sim/line.hpp>
#include <ptlink/sim/terminal.hpp>

#include "fuzz/fuzz.hpp"
#include "support/frames.hpp"

namespace ptlink::test {
namespace {

sim::TerminalOptions choose_terminal(FuzzInput& input) {
  const auto model = static_cast<Model>(input.below(5));
  const NumeralCoding coding = input.flag() ? NumeralCoding::bcd : NumeralCoding::binary;
  if (model == Model::ns) {
    return {.model = model,
            .response = input.flag(),
            .areas = {.coding = coding, .system_bits = 0, .system_words = 0},
            .notice_start = {.bits = input.below(32), .words = input.below(32)}};
  }
  sim::TerminalOptions options{
      .model = model,
      .response = input.flag(),
      .strings = input.flag() ? StringCoding::hex : StringCoding::raw,
      .port_b = input.flag(),
      .numeral_count = 1 + input.below(1000),
      .string_count = 1 + input.below(1000),
      .areas = {.control = 0, .notify = 5, .coding = coding, .compatible = input.flag()}};
  if (options.model != Model::nt620) {
    options.areas.window = 10;
  }
  return options;
}

void operate(sim::Terminal& terminal, Model model, FuzzInput& input) {
  const auto window = static_cast<Window>(input.below(3));
  const int number = input.below(32);
  switch (input.below(model == Model::ns ? 9 : 7)) {
    case 0:
      terminal.touch(number, input.below(16));
      break;
    case 1:
      terminal.change_screen(1 + number);
      break;
    case 2:
      terminal.move_window(window, {.x = 20 * (number % 16), .y = 19});
      break;
    case 3:
      terminal.close_window(window);
      break;
    case 4:
      terminal.set_battery_low(input.flag());
      break;
    case 5:
      terminal.leave_run();
      break;
    case 6:
      terminal.enter_run();
      break;
    case 7:
      terminal.touch_bit(number);
      break;
    default:
      terminal.change_bit(number, input.flag());
  }
}

}  // namespace

void fuzz(std::string_view bytes) {
  FuzzInput input{bytes};
  const sim::TerminalOptions options = choose_terminal(input);
  const auto check_frame = [&options](const sim::Passage& passage) {
    std::error_code error;
    const wire::Dialect dialect{.model = options.model, .strings = options.strings};
    require(passage.direction == sim::Direction::to_device ||
                wire::decode_message(passage.sent, dialect, error).has_value(),
            "the terminal's frames are sound");
  };
  sim::Terminal terminal{options};
  sim::Line line{terminal, {.paced = input.flag(), .observer = check_frame}};
  sim::Time now{};
  while (!input.empty()) {
    switch (input.below(6)) {
      case 0:
        line.write(input.chunk(), now);
        break;
      case 1:
        operate(terminal, options.model, input);
        break;
      case 2:
        line.inject(static_cast<sim::Fault>(input.below(16)),
                    input.flag() ? sim::Direction::to_host : sim::Direction::to_device);
        break;
      case 3:
        now += std::chrono::milliseconds{std::int64_t{1} << input.below(32)};
        break;
      default:
        line.write(framed(input.chunk()), now);
    }
    line.read(now);
    // A hang-up lasts until the host has seen it.
    require(!line.connected() || line.deadline().value_or(now) >= now, "what is due gets done");
  }
}

}  // namespace ptlink::test
