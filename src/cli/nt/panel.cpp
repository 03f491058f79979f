// screen, buzzer, window, clock and status.

#include <chrono>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <ptlink/panel/panel.hpp>

#include "cli/nt/panel_terms.hpp"
#include "cli/nt/terminal.hpp"
#include "cli/subcommands.hpp"

namespace ptlink::cli {
namespace {

struct ScreenArguments {
  std::string screen{};  // Its range depends on the model.
  bool blank = false;
  bool unblank = false;
};

struct WindowArguments {
  std::optional<Window> window{};
  std::optional<int> open{};
  std::optional<WindowPosition> position{};
  bool close = false;
};

Panel make_panel(const Context& context) {
  return Panel{context.system_areas(), context.memory_link_options().model};
}

// An option that says where a system area is.
struct AreaOption {
  std::string_view name;
  std::optional<int> SystemAreas::*address;
  Area unit = Area::word;
};

constexpr AreaOption control_option{"--control-area", &SystemAreas::control};
constexpr AreaOption notify_option{"--notify-area", &SystemAreas::notify};
constexpr AreaOption window_option{"--window-area", &SystemAreas::window};
constexpr AreaOption system_words_option{"--system-words", &SystemAreas::system_words};
constexpr AreaOption system_bits_option{"--system-bits", &SystemAreas::system_bits, Area::bit};

// Calls one of the panel's builders. If its area is missing, says how the tool is told of it.
template <typename Builder>
auto build(const Panel& panel, const AreaOption& option, Builder builder) {
  try {
    return builder();
  } catch (const Error& error) {
    if (panel.areas().*option.address || error.code() != Errc::invalid_argument) {
      throw;
    }
    throw BadInput{
        fmt::format("{} is missing; give the area's first {}, as the screen data sets it, here "
                    "or in a --config file",
                    option.name, to_string(option.unit))};
  }
}

std::optional<int> screen_to_show(const Context& context, const ScreenArguments& arguments) {
  if (arguments.screen.empty()) {
    return std::nullopt;
  }
  return explain_as("NUMBER",
                    [&] { return parse_as(arguments.screen, first_screen(context), max_screen); });
}

void run_screen(const Context& context, const ScreenArguments& arguments) {
  if (arguments.blank && arguments.unblank) {
    throw BadInput{"give --blank or --unblank, not both"};
  }
  if (is_ns(context) && (arguments.blank || arguments.unblank)) {
    throw BadInput{"--blank and --unblank need an NT; we know no way to blank an NS"};
  }
  const std::optional<int> screen = screen_to_show(context, arguments);
  const Panel panel = make_panel(context);
  const AreaOption& area = is_ns(context) ? system_words_option : control_option;
  if (!screen && !arguments.blank && !arguments.unblank) {
    const auto query = build(panel, area, [&] { return panel.read_screen(); });
    const int shown = connect_terminal(context)->exec(query);
    context.report(Json::object({{"screen", shown}}), std::to_string(shown));
    return;
  }

  WriteBatch batch;
  Json object = Json::object({});
  std::vector<std::string> sentences;
  if (screen) {
    batch.writes.emplace_back(build(panel, area, [&] { return panel.show_screen(*screen); }));
    object.add("screen", *screen);
    sentences.push_back(fmt::format("Switched to screen {}.", *screen));
  }
  if (arguments.blank || arguments.unblank) {
    // Only a bit that changes has an effect, and it may be zero although the screen is shown.
    if (arguments.blank) {
      batch.writes.emplace_back(build(panel, area, [&] { return panel.set_blank(false); }));
    }
    batch.writes.emplace_back(build(panel, area, [&] { return panel.set_blank(arguments.blank); }));
    object.add("blank", arguments.blank);
    sentences.emplace_back(arguments.blank ? "The screen is blank." : "The screen is shown.");
  }
  exec_once(context, batch);
  context.report(object, fmt::format("{}", fmt::join(sentences, " ")));
}

// An NT620 applies its control word as a whole. In one that nobody has written yet, the zero bit
// for "screen shown" would take effect along with any other.
void keep_screen_shown(const Panel& panel, BlockingClient& client) {
  if (!panel.applies_whole_control_word()) {
    return;
  }
  const WriteWords show = panel.set_blank(false);
  if (client.exec(ReadWords{.first = show.first}).front() == 0) {
    client.exec(show);
  }
}

void run_buzzer(const Context& context, Buzzer buzzer) {
  const Panel panel = make_panel(context);
  const WriteBatch change = build(panel, is_ns(context) ? system_bits_option : control_option,
                                  [&] { return panel.set_buzzer(buzzer); });
  TerminalConnection terminal = connect_terminal(context);
  keep_screen_shown(panel, *terminal);
  terminal->exec(change);
  const std::string name = buzzer_choices().name_of(buzzer);
  context.report(Json::object({{"buzzer", name}}), fmt::format("Set the buzzer to {}.", name));
}

std::optional<WriteWords> window_change(const Panel& panel, const WindowArguments& arguments) {
  const bool shows = arguments.open || arguments.position;
  if (!shows && !arguments.close) {
    return std::nullopt;
  }
  if (!arguments.window) {
    throw BadInput{"say which window: global, local1 or local2"};
  }
  if (shows && arguments.close) {
    throw BadInput{"--close goes with neither --open nor --at"};
  }
  if (arguments.open) {
    return panel.open_window(*arguments.window, *arguments.open, arguments.position);
  }
  return arguments.close ? panel.close_window(*arguments.window)
                         : panel.move_window(*arguments.window, *arguments.position);
}

void run_window(const Context& context, const WindowArguments& arguments) {
  const Panel panel = make_panel(context);
  build(panel, is_ns(context) ? system_words_option : window_option,
        [&] { return panel.read_window(Window::global); });
  const std::optional<WriteWords> change = window_change(panel, arguments);

  TerminalConnection terminal = connect_terminal(context);
  if (change) {
    terminal->exec(*change);
  }
  for (const Window window : {Window::global, Window::local1, Window::local2}) {
    if (window == arguments.window.value_or(window)) {
      const WindowState state = terminal->exec(panel.read_window(window));
      context.report(to_json(window, state), to_string(WindowChanged{window, state}));
      if (arguments.open && state.screen != *arguments.open) {
        throw Failure{ExitStatus::refused,
                      fmt::format("the terminal did not open screen {}; check that it is a window "
                                  "screen, and that windows are not locked",
                                  *arguments.open)};
      }
    }
  }
}

DateTime read_ns_clock(const Context& context, bool sync) {
  if (sync) {
    throw BadInput{"the NS has no command that sets its clock; set it in its system menu"};
  }
  const Panel panel = make_panel(context);
  const auto query = build(panel, system_words_option, [&] { return panel.read_clock_words(); });
  return connect_terminal(context)->exec(query);
}

DateTime read_nt_clock(const Context& context, bool sync) {
  const Panel panel = make_panel(context);
  const auto query = panel.read_clock();
  TerminalConnection terminal = connect_terminal(context);
  if (sync) {
    terminal->exec(Ping{});  // Takes the delays of a first exchange before the time is read.
    terminal->exec(panel.set_clock(computer_time()));
  }
  return terminal->exec(query);
}

void run_clock(const Context& context, bool sync) {
  const DateTime time =
      is_ns(context) ? read_ns_clock(context, sync) : read_nt_clock(context, sync);
  const std::chrono::seconds ahead = time.local_time() - computer_time().local_time();

  const std::string date = fmt::format("{}-{:02}-{:02}", time.year, time.month, time.day);
  const std::string time_of_day =
      fmt::format("{:02}:{:02}:{:02}", time.hour, time.minute, time.second);
  const std::string offset = std::chrono::abs(ahead).count() <= 1
                                 ? "in step with"
                                 : fmt::format("{} s {}", std::abs(ahead.count()),
                                               ahead.count() > 0 ? "ahead of" : "behind");
  context.report(
      Json::object({{"clock", date + 'T' + time_of_day}, {"seconds_ahead", ahead.count()}}),
      fmt::format("{} {}, {} this computer", date, time_of_day, offset));
  if (sync && std::chrono::abs(ahead) > std::chrono::minutes{1}) {
    throw Failure{ExitStatus::refused,
                  "the clock did not take the time; try the other --clock-coding"};
  }
}

std::vector<StatusFlag> read_status_flags(const Context& context) {
  const Panel panel = make_panel(context);
  if (is_ns(context)) {
    const auto query = build(panel, system_bits_option, [&] { return panel.read_status_bits(); });
    return common_status_flags(connect_terminal(context)->exec(query));
  }
  const auto query = build(panel, notify_option, [&] { return panel.read_status(); });
  return status_flags(connect_terminal(context)->exec(query));
}

void run_status(const Context& context) {
  const std::vector<StatusFlag> flags = read_status_flags(context);
  Table table{std::vector<Table::Column>(2)};
  for (const StatusFlag& flag : flags) {
    table.add_row({flag.label, flag.on ? "yes" : "no"});
  }
  context.report(to_json(flags), table);
}

void add_screen(Command& root) {
  Command& command = root.add_subcommand("screen", "Print the current screen, or show another");
  auto& arguments = command.make<ScreenArguments>();
  command.describe("Needs --control-area, or on an NS --system-words.")
      .argument(text("NUMBER", arguments.screen), "The screen to show, 1 to 3999; an NS also has 0",
                Occurs::at_most_once)
      .flag("--blank", arguments.blank, "Blank an NT's display")
      .flag("--unblank", arguments.unblank, "Show it again")
      .example("ptlink --port /dev/ttyUSB0 --control-area 100 screen")
      .example("ptlink --config press.conf screen 21")
      .example("ptlink --port COM3 --model ns --system-words 16384 screen 0")
      .action([&arguments](Context& context) { run_screen(context, arguments); });
}

void add_buzzer(Command& root) {
  Command& command = root.add_subcommand("buzzer", "Sound the buzzer, or stop it");
  auto& buzzer = command.make<Buzzer>();
  command
      .describe(
          "Needs --control-area, or on an NS --system-bits. The other control bits stay as they "
          "are.")
      .argument(choice(buzzer, buzzer_choices()), "The sound; short and long are repeated beeps")
      .example("ptlink --port /dev/ttyUSB0 --control-area 100 buzzer short")
      .example("ptlink --config press.conf buzzer off")
      .action([&buzzer](Context& context) { run_buzzer(context, buzzer); });
}

void add_window(Command& root) {
  Command& command = root.add_subcommand("window", "Print, open, move or close the windows");
  auto& arguments = command.make<WindowArguments>();
  command
      .describe(
          "Needs --window-area, or on an NS --system-words. There, global, local1 and local2 are "
          "the pop-ups 1, 2 and 3. It ends by printing what the terminal says of the window.")
      .argument(choice(arguments.window, window_choices()), "Which window. Default: print all",
                Occurs::at_most_once)
      .option("--open", integer("SCREEN", arguments.open, 1, max_screen), "Show this window screen")
      .option("--at", parsed("X,Y", arguments.position, parse_position),
              "Put its bottom-left corner here: X a multiple of 20, Y one less than a multiple of "
              "20. An NS has no such grid")
      .flag("--close", arguments.close, "Close it")
      .example("ptlink --port /dev/ttyUSB0 --window-area 120 window")
      .example("ptlink --config press.conf window global --open 16 --at 160,99")
      .example("ptlink --config press.conf window global --close")
      .action([&arguments](Context& context) { run_window(context, arguments); });
}

void add_clock(Command& root) {
  Command& command = root.add_subcommand("clock", "Print the terminal's clock, or set it");
  bool& sync = command.make<bool>();
  command
      .describe(
          "The NT31 and NT631 have one; if its digits make no sense, try the other "
          "--clock-coding. That of an NS needs --system-words, and can only be read.")
      .flag("--sync", sync, "First set it to this computer's local time")
      .example("ptlink --port /dev/ttyUSB0 clock --sync")
      .action([&sync](Context& context) { run_clock(context, sync); });
}

}  // namespace

void add_panel_commands(Command& root) {
  add_screen(root);
  add_buzzer(root);
  add_window(root);
  add_clock(root);
  root.add_subcommand("status", "Print the terminal's status, such as a low battery")
      .describe("Needs --notify-area, or on an NS --system-bits.")
      .example("ptlink --port /dev/ttyUSB0 --notify-area 110 status")
      .action(run_status);
}

}  // namespace ptlink::cli
