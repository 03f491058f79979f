#pragma once

#include <optional>
#include <vector>

#include <ptlink/panel/areas.hpp>
#include <ptlink/panel/events.hpp>
#include <ptlink/protocol/commands.hpp>
#include <ptlink/protocol/events.hpp>
#include <ptlink/protocol/model.hpp>
#include <ptlink/protocol/query.hpp>

namespace ptlink {

/// Builds the commands that work a terminal's system areas and clock, and reads its events. It
/// sends nothing itself: give each command to a client, as in `pt.exec(panel.show_screen(3))`.
///
/// A builder throws `Error` with `Errc::not_supported` if the model lacks the function,
/// `Errc::invalid_argument` if the area that it needs was not given or an argument makes no sense,
/// and `Errc::out_of_range` for a number outside its limits. A query fails with
/// `Errc::invalid_value` if the terminal holds something that the coding forbids.
///
/// On an NS, the screen and the windows need `SystemAreas::system_words`, and the buzzer needs
/// `system_bits`. Of the rest it has the lamps, `read_status_bits` and `read_clock_words`.
///
/// A panel never changes, so threads may share one. Its commands do not refer to it.
class Panel {
 public:
  /// Throws `Error` if the areas overlap or lie outside PT memory, or the model lacks one.
  explicit Panel(const SystemAreas& areas, Model model = Model::nt31);

  // These need the control area. All but the first change only their own control bits.

  /// Shows a screen, 1 to `max_screen`.
  [[nodiscard]] WriteWords show_screen(int screen) const;
  /// Sounds one pattern and stops the others.
  [[nodiscard]] WriteBatch set_buzzer(Buzzer buzzer) const;
  /// Blanks the screen, or shows it again.
  [[nodiscard]] WriteWords set_blank(bool blank) const;
  /// Not on the NT620.
  [[nodiscard]] WriteWords set_backlight(Backlight backlight) const;
  /// The NT620 has no `Lock::screen_switching`.
  [[nodiscard]] WriteWords set_lock(Lock lock, bool locked) const;
  /// The NT620 has no `History::alarm`.
  [[nodiscard]] WriteBatch clear_history(History history) const;

  /// The screen on show. Needs the control area, or the notify area where that has three words.
  [[nodiscard]] Query<ReadWords, int> read_screen() const;
  /// Needs the notify area.
  [[nodiscard]] Query<ReadWords, PanelStatus> read_status() const;
  /// The same for an NS, which tells only `running` and `battery_low`. Needs the system bits.
  [[nodiscard]] Query<ReadBits, PanelStatus> read_status_bits() const;

  // These need the window area, which the NT620 lacks. A position must be on the grid; see
  // `WindowPosition`. On the NT31, x is at most 300 and y at most 239.

  /// Shows a window screen, 1 to `max_screen`, by default where it was designed to be.
  [[nodiscard]] WriteWords open_window(Window window, int screen,
                                       std::optional<WindowPosition> position = {}) const;
  [[nodiscard]] WriteWords move_window(Window window, WindowPosition position) const;
  [[nodiscard]] WriteWords close_window(Window window) const;
  [[nodiscard]] Query<ReadWords, WindowState> read_window(Window window) const;

  // These need no area, but an NT31 or NT631.

  [[nodiscard]] Query<ReadNumerals, DateTime> read_clock() const;
  /// Sets the weekday too. The year is one of the hundred from `DateTime::first_year`.
  [[nodiscard]] WriteNumerals set_clock(const DateTime& time) const;
  /// An NS's clock, which cannot be set. Needs the system words.
  [[nodiscard]] Query<ReadWords, DateTime> read_clock_words() const;

  // These need no area. They change one bit, 0 to 15, of any word and leave the others alone.

  [[nodiscard]] WriteWords set_lamp(int word, int bit, bool on) const;
  /// Never sent twice: on a doubt, the command ends with `Errc::outcome_unknown`.
  [[nodiscard]] WriteWords toggle_lamp(int word, int bit) const;

  /// What `event` says about the screen, the status, the windows and the touch switches, in the
  /// order of words and bits. Empty for other events and for areas that were not given. Nothing is
  /// remembered, so a value that the terminal repeats is reported again. An NS's status
  /// is left out, since each of its bits comes alone.
  [[nodiscard]] std::vector<PanelEvent> interpret(const Event& event) const;

  [[nodiscard]] const SystemAreas& areas() const noexcept { return areas_; }
  [[nodiscard]] Model model() const noexcept { return model_; }

  /// Whether a change of one control bit makes the model apply all of them, as the NT620 does. Run
  /// `set_blank(false)` first on such a terminal, or the buzzer may blank its screen.
  [[nodiscard]] bool applies_whole_control_word() const noexcept;

 private:
  SystemAreas areas_;
  Model model_;
};

}  // namespace ptlink
