#pragma once

#include <chrono>
#include <optional>

#include <ptlink/panel/areas.hpp>
#include <ptlink/session/options.hpp>

namespace ptlink {

/// Which byte of a word holds the earlier of two characters.
enum class ByteOrder { high_first, low_first };

/// The options of an `Hmi`. May gain fields at the end.
struct HmiOptions {
  /// The screen and the buzzer need the control area, or on an NS the system words and bits. With
  /// the notify area, a terminal that leaves RUN mode is noticed at once.
  SystemAreas areas{};

  /// The line and the model. An `Hmi` needs no heartbeat, always skips old input, and tries a lost
  /// port at least once a second.
  Options client{};

  /// How long a button may stay held without proof; 50 ms to a minute. By default 500 ms, and below
  /// 9600 baud longer in proportion. Behind a slow terminal, see `auto_hold_time`.
  std::optional<std::chrono::milliseconds> hold_time{};

  /// Cut a text that is too long, rather than refuse it.
  bool cut_text = false;
  /// Replace characters that the terminal or the line lacks with similar ones or "?", rather than
  /// refuse the text.
  bool transliterate = false;

  /// Keep the terminal's clock at this computer's local time. Needs an NT31 or NT631.
  bool keep_clock = false;

  ByteOrder byte_order = ByteOrder::high_first;  ///< Of text in words.

  /// For an NS. Buttons and inputs below these addresses are polled.
  NoticeStart notice_start{};

  /// Lengthen the hold time, up to 2 s, as far as the measured answers need.
  bool auto_hold_time = false;
};

}  // namespace ptlink
