#include "cli/nt/operator_actions.hpp"

#include <algorithm>
#include <limits>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/nt/cells.hpp"
#include "cli/nt/panel_terms.hpp"
#include "cli/nt/terminal.hpp"
#include "cli/tags/notified_tags.hpp"
#include "cli/tags/tag_options.hpp"
#include "cli/tags/tag_values.hpp"
#include "hmi/sim/simulated_tags.hpp"

namespace ptlink::cli {
namespace {

int parse_bit_number(std::string_view text) {
  return parse_as(text, 0, std::numeric_limits<std::uint16_t>::digits - 1);
}

int parse_screen(std::string_view text, int first = 1) {
  return parse_as(text, first, max_screen);
}

// The members of `Terminal` that these call return false when the terminal takes no such input.
class Operator {
 public:
  using Words = InputAction::Words;

  Operator(const Context& context, sim::Terminal& terminal, const hmi::TagTable& tags)
      : context_{context}, terminal_{terminal}, tags_{tags} {}

  bool press(const Words& words) const { return push_tag(terminal_, tag(words[0]), true); }
  bool let_go(const Words& words) const { return push_tag(terminal_, tag(words[0]), false); }

  bool tap(const Words& words) const {
    if (below_notice_start(tag(words[0]), hmi_options(context_))) {
      throw BadInput{
          "no host would see it, since it lies below the notice start and is over before a poll; "
          "use press and release"};
    }
    return press(words) && let_go(words);
  }

  bool enter(const Words& words) const {
    const Tag& named = tag(words[0]);
    return enter_tag(terminal_, named, parse_tag_value(named, words[1]), hmi_options(context_));
  }

  bool touch(const Words& words) const {
    return terminal_.touch(parse_address(words[0]), parse_bit_number(words[1]));
  }

  bool release(const Words& words) const {
    return terminal_.release(parse_address(words[0]), parse_bit_number(words[1]));
  }

  bool touch_bit(const Words& words) const { return terminal_.touch_bit(parse_address(words[0])); }

  bool release_bit(const Words& words) const {
    return terminal_.release_bit(parse_address(words[0]));
  }

  bool bit(const Words& words) const {
    return terminal_.change_bit(parse_address(words[0]), parse_boolean(words[1]));
  }

  bool numeral(const Words& words) const {
    return terminal_.enter_numeral(parse_address(words[0]),
                                   parse_numeral(words[1], context_.settings().numerals));
  }

  bool string(const Words& words) const {
    return terminal_.enter_string(parse_address(words[0]), words[1]);
  }

  bool memory(const Words& words) const {
    std::vector<std::uint16_t> values(words.size() - 1);
    std::transform(words.begin() + 1, words.end(), values.begin(), parse_word);
    return terminal_.change_words(parse_address(words[0]), values);
  }

  bool screen(const Words& words) const {
    return terminal_.change_screen(parse_screen(words[0], first_screen(context_)));
  }

  bool open(const Words& words) const {
    return terminal_.open_window(window_choices().parse(words[0]), parse_screen(words[1]),
                                 parse_position(words[2]));
  }

  bool move(const Words& words) const {
    return terminal_.move_window(window_choices().parse(words[0]), parse_position(words[1]));
  }

  bool close(const Words& words) const {
    return terminal_.close_window(window_choices().parse(words[0]));
  }

  bool menu(const Words& /*words*/) const {
    terminal_.leave_run();
    return true;
  }

  bool run(const Words& /*words*/) const {
    terminal_.enter_run();
    return true;
  }

  bool battery(const Words& words) const {
    terminal_.set_battery_low(Choices<bool>{{"low", true}, {"ok", false}}.parse(words[0]));
    return true;
  }

  bool response(const Words& words) const {
    terminal_.set_response(parse_boolean(words[0]));
    return true;
  }

 private:
  [[nodiscard]] const Tag& tag(std::string_view name) const {
    require_tag_file(context_);
    return tags_[tags_.find(name)];
  }

  const Context& context_;
  sim::Terminal& terminal_;
  const hmi::TagTable& tags_;
};

std::string describe_terminal(const sim::Terminal& terminal) {
  return fmt::format("mode {}, screen {}{}, buzzer {}", mode_name(terminal.mode()),
                     terminal.screen(), terminal.blanked() ? " (blank)" : "",
                     buzzer_choices().name_of(terminal.buzzer()));
}

std::string show_terminal(const Context& context, const sim::Terminal& terminal,
                          const hmi::TagTable& tags, const InputAction::Words& names) {
  if (!names.empty()) {
    require_tag_file(context);
  }
  std::vector<TagReading> readings;
  for (const std::size_t index : select_tags(tags, {names.begin(), names.end()})) {
    readings.push_back({&tags[index], tag_value(terminal, tags[index], hmi_options(context))});
  }
  if (readings.empty()) {
    return describe_terminal(terminal);
  }
  return fmt::format("{}\n{}", describe_terminal(terminal),
                     fmt::join(to_table(readings).lines(), "\n"));
}

}  // namespace

std::string mode_name(sim::Mode mode) {
  const Choices<sim::Mode> modes{{"run", sim::Mode::run},
                                 {"menu", sim::Mode::menu},
                                 {"halted", sim::Mode::halted},
                                 {"transmit", sim::Mode::transmit}};
  return modes.name_of(mode);
}

std::vector<InputAction> operator_actions(const Context& context, sim::Terminal& terminal,
                                          const hmi::TagTable& tags) {
  using Words = Operator::Words;
  const Operator person{context, terminal, tags};
  const auto doing = [&terminal, &person](bool (Operator::*action)(const Words&) const) {
    return [&terminal, person, action](const Words& words) {
      if (terminal.restarting()) {
        throw BadInput{"ignored while the terminal restarts"};
      }
      if (!(person.*action)(words)) {
        throw BadInput{terminal.mode() == sim::Mode::run
                           ? "ignored: the host has locked it, or there is nothing to change"
                           : "ignored outside RUN mode; 'run' goes back"};
      }
      return "";
    };
  };
  return {
      {"touch WORD BIT", "Press a momentary switch", doing(&Operator::touch)},
      {"release WORD BIT", "Let go of it", doing(&Operator::release)},
      {"touch-bit ENTRY", "Press a momentary switch on a $B of an NS", doing(&Operator::touch_bit)},
      {"release-bit ENTRY", "Let go of it", doing(&Operator::release_bit)},
      {"bit ENTRY on|off", "Set a switch there that stays as it is put", doing(&Operator::bit)},
      {"press NAME", "Press the switch of a tag; needs --tags", doing(&Operator::press)},
      {"release NAME", "Let go of it", doing(&Operator::let_go)},
      {"tap NAME", "Press it and let go", doing(&Operator::tap)},
      {"enter NAME [TEXT]", "Enter a tag's value, even outside its min and max",
       doing(&Operator::enter)},
      {"numeral ENTRY VALUE", "Enter a numeral", doing(&Operator::numeral)},
      {"string ENTRY [TEXT]", "Enter a string", doing(&Operator::string)},
      {"memory FIRST VALUE...", "Change words of PT memory", doing(&Operator::memory)},
      {"screen NUMBER", "Change the screen; needs --control-area or --system-words",
       doing(&Operator::screen)},
      {"open WINDOW SCREEN X,Y",
       "Open global, local1 or local2; needs --window-area or --system-words",
       doing(&Operator::open)},
      {"move WINDOW X,Y", "Move it", doing(&Operator::move)},
      {"close WINDOW", "Close it", doing(&Operator::close)},
      {"menu", "Leave RUN for the system menu", doing(&Operator::menu)},
      {"run", "Enter RUN", doing(&Operator::run)},
      {"battery low|ok", "While it is low, a power cycle wipes the tables",
       doing(&Operator::battery)},
      {"response on|off", "Set the Response switch", doing(&Operator::response)},
      {"show [NAME...]", "Print the mode, screen and buzzer, and the tags' values",
       [&context, &terminal, &tags](const Words& names) {
         return show_terminal(context, terminal, tags, names);
       }},
  };
}

}  // namespace ptlink::cli
