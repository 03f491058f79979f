#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <ptlink/panel/areas.hpp>
#include <ptlink/protocol/model.hpp>
#include <ptlink/protocol/numeral.hpp>
#include <ptlink/protocol/text.hpp>
#include <ptlink/sim/device.hpp>

namespace ptlink::sim {

/// Other ways to behave that the manuals allow. A sound host works with each. May gain fields at
/// the end.
struct Quirks {
  /// `PT`, `FR`, `RR` and the bit table's commands draw `ER 01`, as they probably do on an NT620.
  bool fewer_commands = false;
  /// In the system menu, only `PT` goes unanswered.
  bool answers_in_menu = false;
  /// Strings are read without their trailing spaces, so a blank one has no text.
  bool trims_strings = false;
  /// A string can be preset with ESC or CR in it, and then breaks its own reply.
  bool holds_delimiters = false;
  /// The control word starts as zero, although the screen is shown.
  bool zeroed_control_word = false;
  /// After each write the terminal ignores its input for this long, and only then acknowledges it.
  std::chrono::milliseconds write_time{0};

  bool operator==(const Quirks&) const = default;
};

/// A terminal's model, memory switches and screen data. May gain fields at the end.
struct TerminalOptions {
  static constexpr std::chrono::seconds default_command_timeout{5};

  Model model = Model::nt31;
  bool response = true;  ///< The Response switch: whether writes are acknowledged.
  Charset charset = Charset::latin1;
  StringCoding strings = StringCoding::raw;
  bool port_b = false;  ///< The host is on port B, where `MC` is refused.

  /// The sizes of the tables, from 1 to the model's largest, which is the default.
  std::optional<int> numeral_count{};
  std::optional<int> string_count{};
  std::optional<int> bit_count{};

  std::string comment = "ptlink simulator";  ///< UTF-8, at most 28 characters.

  /// An area that is left out has no effect and sends no `PM`. The terminal starts on screen 1,
  /// shown, with a steady backlight.
  SystemAreas areas{};

  /// What the clock shows when the terminal first learns the time. It runs on from there.
  DateTime clock{};

  /// The silence inside a command that halts the terminal, or draws `ER 12` from an NS. The manuals
  /// give no figure.
  std::chrono::milliseconds command_timeout = default_command_timeout;

  Quirks quirks{};

  NoticeStart notice_start{};  ///< For an NS.

  /// The terminal takes this long over each request, and buffers those that follow. A notification
  /// that arises meanwhile waits for the answer.
  std::chrono::milliseconds answer_time{0};
  /// Each answer takes up to this much longer, as `seed` has it.
  std::chrono::milliseconds jitter{0};
  std::uint64_t seed = 1;
  /// After each change of screen it sends nothing for this long. The operator can still act.
  std::chrono::milliseconds redraw_time{0};
  /// Requests that arrive during a redraw are dropped, not buffered.
  bool redraw_drops_requests = false;
  /// After a power cycle it is deaf and mute, and takes no input, for this long.
  std::chrono::milliseconds restart_time{0};
};

/// What a terminal is doing. Only in `run` does it answer, or take the operator's input.
enum class Mode {
  run,
  menu,      ///< In the system menu.
  halted,    ///< On the error screen, after a truncated command.
  transmit,  ///< Waiting for screen data, after `MC`.
};

/// A simulated NT or NS terminal that speaks memory link, as far as the manuals describe it. Memory
/// starts as zeros and spaces. An address or value that it cannot hold throws `Error`. Not
/// thread-safe; see `Server::act`.
class Terminal final : public Device {
 public:
  /// Throws `Error` if an option is invalid.
  explicit Terminal(const TerminalOptions& options = {});
  ~Terminal() override;
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;

  // The operator. Each action notifies the host, on an NS from its notice start up. It does
  // nothing, and returns false, outside RUN, during a restart or while the host has locked it.

  /// Presses or lets go of the momentary switch on `bit`, 0 to 15, of `word`. An NS reports the
  /// whole word, as it does for a macro.
  bool touch(int word, int bit);
  bool release(int word, int bit);
  /// The same for a switch on one of an NS's bits, and a switch there that stays as it is put.
  bool touch_bit(int entry);
  bool release_bit(int entry);
  bool change_bit(int entry, bool on);
  /// Not for the clock's entries.
  bool enter_numeral(int entry, Numeral value);
  /// `text` is UTF-8 without ESC or CR. It is sent unpadded, as in the manuals' example.
  bool enter_string(int entry, std::string_view text);
  /// Changes 1 to 50 words, and reports them with `SM`.
  bool change_words(int first, const std::vector<std::uint16_t>& values);
  /// Also lets go of every switch that is held. Needs the control area.
  bool change_screen(int screen);
  /// These need the window area. Moving and closing return false if the window is closed.
  bool open_window(Window window, int screen, WindowPosition position);
  bool move_window(Window window, WindowPosition position);
  bool close_window(Window window);

  /// Goes to the system menu.
  void leave_run();
  /// Comes back from any other mode.
  void enter_run();
  /// While the battery is low, a power cycle wipes memory and tables. On an NS it always does.
  void set_battery_low(bool low);
  /// Records an alarm, named by its entry of the bit table, in the alarm history.
  void raise_alarm(int entry);
  /// Flips the Response switch.
  void set_response(bool on);

  // The tables. Presetting one notifies nobody; the system areas react as to the host's write.

  [[nodiscard]] std::uint16_t word(int address) const;
  [[nodiscard]] Numeral numeral(int entry) const;
  /// UTF-8, without padding.
  [[nodiscard]] std::string string(int entry) const;
  /// As the host reads it.
  [[nodiscard]] std::string raw_string(int entry) const;
  [[nodiscard]] bool bit(int entry) const;

  void set_word(int address, std::uint16_t value);
  void set_numeral(int entry, Numeral value);
  /// These pad with spaces to 40 bytes, and also reach the entries that the host cannot write.
  void set_string(int entry, std::string_view text);
  void set_raw_string(int entry, std::string_view bytes);
  void set_bit(int entry, bool value);

  // What the operator sees and hears.

  [[nodiscard]] Mode mode() const;
  /// For `restart_time` after a power cycle.
  [[nodiscard]] bool restarting() const;
  [[nodiscard]] int screen() const;
  [[nodiscard]] bool blanked() const;
  [[nodiscard]] Backlight backlight() const;
  /// Of several that are on, the first in the order of `Buzzer`.
  [[nodiscard]] Buzzer buzzer() const;
  [[nodiscard]] bool locked(Lock lock) const;
  /// The screens switched to, or the alarms raised: the latest 1024, oldest first.
  [[nodiscard]] std::vector<int> history(History history) const;
  [[nodiscard]] WindowState window(Window window) const;
  [[nodiscard]] PanelStatus status() const;
  /// The host sets it with numeral entries 254 and 255; each takes effect as it is written.
  [[nodiscard]] DateTime clock() const;

  // See `Device`. A frame that a new ESC cuts short gets `ER 02`; bytes outside frames are ignored.

  void receive(std::string_view bytes, Time now) override;
  void advance(Time now) override;
  [[nodiscard]] std::optional<Time> deadline() const override;
  /// Comes up in RUN without a notification, and with nothing for `RR` to repeat.
  void power_cycle(Time now) override;
  [[nodiscard]] bool ends_frame(std::string_view bytes) const override;
  void line_error() override;
  /// Sends `SM` with the present value of a word, a different one each time.
  void notify() override;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace ptlink::sim
