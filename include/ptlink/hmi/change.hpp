#pragma once

#include <chrono>
#include <memory>
#include <string>
#include <vector>

#include <ptlink/hmi/handle.hpp>
#include <ptlink/hmi/value.hpp>
#include <ptlink/link/printing.hpp>

namespace ptlink {

/// What an `Hmi` reports unasked. May gain fields before `tags`.
struct HmiChange {
  /// May gain values.
  enum class Kind {
    tag,        ///< The operator pressed or released the button `name`, or entered `value`.
    rejected,   ///< The entry `value` does not fit `name`. It is unknown if it is no value at all.
    screen,     ///< The terminal went to the screen `value` without being told to.
    link,       ///< The link is up if `value` is on. Otherwise `cause` says why not.
    fault,      ///< The terminal refuses `name` or alters it; see `cause`. It is tried again.
    lost,       ///< Changes were not taken in time. The latest of each tag and kind follow.
    late,       ///< A press of `name` that does not count, for `cause`.
    restored,   ///< The terminal lost its memory. The screen and `inputs` are put back.
    recovered,  ///< The `fault` of `name` is over.
    warning,    ///< It works, but badly. `cause` says what to do. Most come only once.
  };

  /// How the `Hmi` learned of what the operator did.
  enum class Origin { none, notified, read };

  Kind kind = Kind::tag;
  std::string name{};
  TagValue value{};
  std::string cause{};
  std::chrono::system_clock::time_point time{};  ///< When it happened, not when it was taken.
  Origin origin = Origin::none;
  /// For a release, why the `Hmi` let go. Empty if the terminal said that the button is up.
  std::string reason{};
  std::vector<std::string> inputs{};

  // These throw `Error` for a tag that does not exist or has another role, so that a mistyped name
  // is not just false for ever. A `stop` is a button.

  [[nodiscard]] bool pressed(const TagRef& button) const;
  [[nodiscard]] bool released(const TagRef& button) const;
  [[nodiscard]] bool entered(const TagRef& input) const;

  std::shared_ptr<const detail::TagTable> tags{};  ///< Not part of the API.
};

namespace detail {

std::string text_of(Printing printing, const HmiChange& change);

}  // namespace detail
}  // namespace ptlink
