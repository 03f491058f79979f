#pragma once

// All that happened in one episode, as seen from outside the rules. The models judge nothing else.

#include <chrono>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <ptlink/hmi/tags.hpp>
#include <ptlink/hmi/value.hpp>
#include <ptlink/protocol/messages.hpp>
#include <ptlink/protocol/serial_settings.hpp>
#include <ptlink/sim/terminal.hpp>

namespace ptlink::test::promises {

using sim::Time;
using Duration = std::chrono::nanoseconds;

/// While a button is held, the program asks at least this often whether it still is.
inline constexpr std::chrono::milliseconds sample_period{10};

struct Interval {
  Time from{};
  Time to{};
};

/// Who changed the terminal's memory.
enum class Author { nobody, host, person, wipe };

struct Moment {
  Time time{};
  TagValue value{};
  Author author = Author::nobody;
};

/// Values in the order of time. Each is in force until the next.
using Timeline = std::vector<Moment>;

/// The moment in force at `time`. Before the first, the value is unknown.
const Moment& at(const Timeline& timeline, Time time);
/// The moments that are in force at some time in `interval`.
std::span<const Moment> during(const Timeline& timeline, Interval interval);
/// The moments that begin in `interval`.
std::span<const Moment> within(const Timeline& timeline, Interval interval);
/// Adds a moment, and returns true, if the value differs from the last.
bool update(Timeline& timeline, const TagValue& value, Time now);
bool has(std::span<const Moment> moments, const TagValue& value);
/// When the moment after `moment`, which is one of the timeline's, begins.
Time end_of(const Timeline& timeline, const Moment& moment);

bool any_within(const std::vector<Time>& times, Interval interval);

/// A frame that told of a tag, and reached the host whole.
struct Sighting {
  enum class Kind { reply, notification, repeat, mention };

  Time made{};  ///< For a repeat, when the notification was.
  Time heard{};
  Kind kind = Kind::reply;
};

/// A frame that the host sent.
struct HostFrame {
  Time time{};
  wire::Request request{};

  [[nodiscard]] bool writes() const {
    return !std::holds_alternative<wire::Read>(request) &&
           !std::holds_alternative<wire::Control>(request);
  }
};

/// The story of one tag. The screen counts as an input, and the buzzer as a display.
struct Track {
  enum class Kind { tag, screen, buzzer };

  Tag tag{};
  Kind kind = Kind::tag;
  bool polled = false;  ///< The host was told to expect no notifications of it.

  Timeline terminal{};  ///< What the terminal really held.
  Timeline sets{};      ///< What the program set.
  Timeline seen{};      ///< What `get`, `screen` or `held` told the program.
  Timeline reports{};   ///< The changes that the program took, but for those in `rejections`.
  Timeline rejections{};

  std::vector<Sighting> sightings{};
  std::vector<std::size_t> writes{};  ///< Among `Record::frames`.
  std::vector<Time> forgeries{};      ///< Damaged frames about this tag that passed as sound.

  /// What a wiped terminal holds.
  [[nodiscard]] TagValue blank() const;
  /// Whether a value is within the tag's limits.
  [[nodiscard]] bool allows(const TagValue& value) const;
  [[nodiscard]] std::span<const Sighting> heard_in(Interval interval) const;
  [[nodiscard]] bool forged(Interval interval) const;
};

struct SyncCall {
  Time begun{};
  std::optional<Time> ended{};
  bool succeeded = false;
};

/// Bytes that set out in either direction.
struct Traffic {
  Time time{};
  std::size_t bytes = 0;
  bool unasked = false;  ///< A notification.
};

struct Record {
  SerialSettings serial{};
  sim::TerminalOptions terminal{};
  std::vector<Track> tracks{};  ///< Tags in the order of their addresses; then screen and buzzer.

  std::vector<HostFrame> frames{};
  std::vector<Traffic> traffic{};
  Time last_acknowledgement{};  ///< When one last reached the host.
  Timeline running{};           ///< Whether the terminal was on, and in RUN.
  Timeline reachable{};         ///< The same, and nothing cut the line.
  /// When it was not reachable, or a fault was at work. In order, and apart.
  std::vector<Interval> troubles{};
  std::vector<Time> wipes{};
  std::vector<Time> menu_answers{};  ///< When the terminal served a request in its menu.

  Timeline online{};
  Timeline link_reports{};     ///< A link that is down without a cause has an unknown value.
  std::vector<Time> faults{};  ///< When the program was told that a tag cannot be written.
  std::vector<SyncCall> syncs{};
  Time end{};

  /// Troubles must be added in the order of their beginnings.
  void add_trouble(Interval trouble);
  [[nodiscard]] bool calm(Interval interval) const;
  [[nodiscard]] std::span<const Traffic> traffic_in(Interval interval) const;
};

/// "12.345", in seconds.
std::string text_of(Time time);
std::string text_of(const TagValue& value);
/// "t3 at 12.345: " and `what`.
std::string about(const Track& track, Time time, std::string_view what);

}  // namespace ptlink::test::promises
