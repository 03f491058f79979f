#pragma once

// All that happened in one episode: what the operator did, what the terminal held, which frames
// reached the host, and what the program was told. The judges see nothing else.

#include <chrono>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <ptlink/hmi/options.hpp>
#include <ptlink/hmi/tags.hpp>
#include <ptlink/hmi/value.hpp>
#include <ptlink/protocol/frame.hpp>
#include <ptlink/protocol/messages.hpp>
#include <ptlink/sim/terminal.hpp>

namespace ptlink::test::promises {

using sim::Time;
using Duration = std::chrono::nanoseconds;

inline constexpr Time never = Time::max();
inline constexpr Duration instant{1};
/// While a button is held, the program asks at least this often whether it still is.
inline constexpr std::chrono::milliseconds sample_period{20};

/// Both ends belong to it.
struct Interval {
  Time from{};
  Time to{};

  [[nodiscard]] Duration length() const { return to - from; }
};

/// Those of `intervals`, which are in order and apart, that overlap `interval`.
std::span<const Interval> overlapping(const std::vector<Interval>& intervals, Interval interval);
/// Those of `times`, which are in order, that lie in `interval`.
std::span<const Time> within(const std::vector<Time>& times, Interval interval);

/// Who changed a value.
enum class Author {
  nobody,
  host,
  person,
  loss,   ///< The terminal lost its memory, or was swapped.
  stray,  ///< Something changed a display behind the host's back.
  flaw,   ///< The terminal stored something other than what the host wrote.
};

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
/// Whether a timeline of bits is on all through `interval`.
bool stays_on(const Timeline& timeline, Interval interval);
/// When the moment after `moment`, which is one of the timeline's, begins.
Time end_of(const Timeline& timeline, const Moment& moment);

/// A frame that told of a tag, and reached the host whole.
struct Sighting {
  enum class Kind {
    reply,
    notification,
    repeat,   ///< Of a notification, after `RR`.
    mention,  ///< A notification of a neighbour.
    fence,    ///< The session's own read of any word.
  };

  std::size_t state = 0;  ///< What it told, among `Track::terminal`.
  Time made{};
  Time heard{};
  Kind kind = Kind::reply;

  [[nodiscard]] bool unasked() const { return kind != Kind::reply && kind != Kind::fence; }
  /// Whether the frame was not meant for this tag. A host may learn from it, but need not.
  [[nodiscard]] bool by_chance() const { return kind == Kind::mention || kind == Kind::fence; }
};

/// A frame that the host sent.
struct HostFrame {
  Time time{};
  wire::Request request{};
  std::size_t bytes = 0;
  std::vector<std::size_t> tracks{};  ///< Those that it reads or writes.
  bool fence = false;

  [[nodiscard]] bool writes() const {
    return !std::holds_alternative<wire::Read>(request) &&
           !std::holds_alternative<wire::Control>(request);
  }
};

/// A time in which the terminal refuses a tag, or stores only a part of its values.
struct Ailment {
  Interval lasts{};
  bool refuses = false;
  std::vector<Time> refusals{};
};

/// The story of one tag. The screen counts as an input. The buzzer counts as a display, and so does
/// the clock, as a bit that is on while it is right.
struct Track {
  enum class Kind { tag, screen, buzzer, clock };

  Tag tag{};
  Kind kind = Kind::tag;
  bool polled = false;  ///< The host was told to expect no notifications of it.
  std::optional<Ailment> ailment{};

  Timeline terminal{};  ///< What the terminal really held.
  Timeline sets{};      ///< What the program set.
  Timeline seen{};      ///< What `get`, `screen` or `held` told the program.
  Timeline reports{};   ///< Presses, releases and entries. One with a `reason` is the host's.
  Timeline rejections{};
  Timeline faulty{};  ///< On for `fault`, and off for `recovered`.
  std::vector<Time> lates{};
  std::vector<Time> restores{};  ///< When a `restored` covered it.

  std::vector<Sighting> sightings{};
  std::vector<std::size_t> writes{};  ///< Among `Record::frames`.
  std::vector<Time> forgeries{};      ///< Damaged frames about this tag that passed as sound.

  [[nodiscard]] bool is(TagRole role) const { return tag.role == role; }
  [[nodiscard]] bool is_button() const { return is(TagRole::button) || is(TagRole::stop); }
  /// What the program has of a display or input.
  [[nodiscard]] const Timeline& known() const { return is(TagRole::display) ? sets : seen; }
  /// What a wiped terminal holds.
  [[nodiscard]] TagValue blank() const;
  /// Whether a value is within the tag's limits.
  [[nodiscard]] bool allows(const TagValue& value) const;
  [[nodiscard]] std::span<const Sighting> heard_in(Interval interval) const;
  [[nodiscard]] bool forged(Interval interval) const;
  /// Whether it was ailing, or reported as faulty, at some time in `interval`.
  [[nodiscard]] bool ails(Interval interval) const;
};

/// When a frame first told the host of one moment of the terminal's.
struct News {
  Time mentioned = never;  ///< Any frame.
  Time read = never;       ///< One that was meant for the tag.
  Time notified = never;   ///< Its own notification.
};

/// One for each of `track.terminal`.
std::vector<News> news_of(const Track& track);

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

struct Warning {
  Time time{};
  std::string cause{};
};

/// The intervals of each list are in order and apart.
struct Record {
  HmiOptions options{};
  sim::TerminalOptions terminal{};
  std::vector<Track> tracks{};  ///< Tags in the order of their addresses; then the other kinds.
  Time end{};

  // The line and the equipment.
  std::vector<HostFrame> frames{};
  std::vector<Traffic> traffic{};
  Time first_contact = never;     ///< When the first answer reached the host.
  std::vector<Interval> waits{};  ///< From a request to the next answer that reached the host.
  /// The same, where neither a refusal nor the answer to a fence ends the wait.
  std::vector<Interval> full_waits{};
  Timeline running{};    ///< Whether the terminal was on, and in RUN.
  Timeline reachable{};  ///< The same, and nothing cut the line.
  /// Faults, outages, stalls, dropped requests and suspensions. Nothing else excuses a deadline.
  std::vector<Interval> troubles{};
  std::vector<Time> lone_drops{};  ///< When a frame was lost, and the line otherwise sound.
  std::vector<Interval> suspensions{};
  std::vector<Time> losses{};
  std::vector<Time> menu_answers{};  ///< When the terminal served a request in its menu.

  // The program.
  Timeline online{};
  Timeline link_reports{};
  std::vector<Time> restores{};
  std::vector<Warning> warnings{};
  std::vector<Interval> overflows{};  ///< It took no changes, and was then told that some are lost.
  std::vector<std::string> bad_reports{};
  std::vector<SyncCall> syncs{};

  /// Puts the troubles in order, and joins those that overlap.
  void sort_troubles();
  [[nodiscard]] bool calm(Interval interval) const;
  [[nodiscard]] bool overflowed(Interval interval) const;
  [[nodiscard]] std::span<const Traffic> traffic_in(Interval interval) const;
  /// A notification that comes soon after `RR` looks like an old one's repeat.
  [[nodiscard]] bool may_be_repeat(Time heard) const;
  [[nodiscard]] const Track* find(TagRole role) const;
  /// The first warning whose text has `words`.
  [[nodiscard]] const Warning* warning_of(std::string_view words) const;

  [[nodiscard]] Duration on_wire(std::size_t bytes) const;
  [[nodiscard]] Duration longest_answer() const;
  /// A short request, the terminal's time over it, and its answer.
  [[nodiscard]] Duration exchange() const;
  /// `length` at 9600 baud and above, and longer in proportion below.
  [[nodiscard]] Duration scaled(Duration length) const;
};

/// "12.345", in seconds.
std::string text_of(Time time);
std::string text_of(const TagValue& value);
/// "t3 at 12.345: " and `what`.
std::string about(const Track& track, Time time, std::string_view what);

}  // namespace ptlink::test::promises
