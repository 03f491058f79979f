#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include <ptlink/hmi/change.hpp>
#include <ptlink/hmi/handle.hpp>
#include <ptlink/hmi/options.hpp>
#include <ptlink/hmi/stats.hpp>
#include <ptlink/hmi/tags.hpp>
#include <ptlink/hmi/value.hpp>
#include <ptlink/protocol/error.hpp>
#include <ptlink/session/trace.hpp>

namespace ptlink {
namespace detail {
class HmiDriver;
}  // namespace detail

/// What `Hmi` and `AsyncHmi` share. The program says what the panel should show and asks what the
/// operator wants; none of these calls waits for the line. This is not a safety function.
///
/// A call throws `Error`, or sets `error`, and changes nothing, if a tag does not exist or a value
/// does not fit. Any thread may call any member but the destructor and assignment. An object that
/// was moved from can only be destroyed or assigned to.
class BasicHmi {
 public:
  /// Looks a tag up. Do so at start, and a mistyped name fails then.
  [[nodiscard]] TagHandle tag(std::string_view name) const;
  [[nodiscard]] TagHandle tag(std::string_view name, std::error_code& error) const;

  /// The tags in the order given, with their types and lengths filled in.
  [[nodiscard]] std::vector<Tag> tags() const;

  /// Sets a display, or presets an input. The latest value wins, so preset an input once and not in
  /// every cycle. A number is rounded to the tag's decimals; a bit also takes 0 and 1.
  void set(const TagRef& tag, const TagValue& value);
  void set(const TagRef& tag, const TagValue& value, std::error_code& error);

  /// Takes all of the values or none. They may still reach the terminal one after the other.
  void set_all(const std::vector<std::pair<TagRef, TagValue>>& values);
  void set_all(const std::vector<std::pair<TagRef, TagValue>>& values, std::error_code& error);

  /// The latest value, be it the program's or the operator's. It is unknown for a display that was
  /// never set, and for an input until it is preset or read.
  [[nodiscard]] TagValue get(const TagRef& tag) const;
  [[nodiscard]] TagValue get(const TagRef& tag, std::error_code& error) const;

  /// Whether the button was pressed, and the terminal has kept proving since that it is down.
  [[nodiscard]] bool held(const TagRef& button) const;
  [[nodiscard]] bool held(const TagRef& button, std::error_code& error) const;

  // These need the control area, or on an NS the system words and bits.

  /// Shows a screen, 1 to `max_screen`. The operator may leave it.
  void show_screen(int screen);
  void show_screen(int screen, std::error_code& error);
  void set_buzzer(Buzzer buzzer);
  void set_buzzer(Buzzer buzzer, std::error_code& error);
  /// The latest screen, be it the program's or the operator's, if it is known.
  [[nodiscard]] std::optional<int> screen() const;

  /// Whether the terminal answers in RUN mode. At start it is false until the tags are in step.
  [[nodiscard]] bool online() const;
  /// Why the link was last down, if it has been.
  [[nodiscard]] std::optional<Error> link_error() const;

  /// The traffic so far.
  [[nodiscard]] Counters counters() const;
  /// The same with the state of the link, and how fast the terminal answers.
  [[nodiscard]] HmiStats stats() const;

 protected:
  explicit BasicHmi(std::shared_ptr<detail::HmiDriver> driver) : driver_{std::move(driver)} {}
  BasicHmi(BasicHmi&&) noexcept = default;
  /// Closes this one first.
  BasicHmi& operator=(BasicHmi&& other) noexcept;
  ~BasicHmi();

  [[nodiscard]] const std::shared_ptr<detail::HmiDriver>& driver() const { return driver_; }

 private:
  std::shared_ptr<detail::HmiDriver> driver_;
};

}  // namespace ptlink
