#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <ptlink/protocol/codec.hpp>
#include <ptlink/protocol/error.hpp>
#include <ptlink/sim/terminal.hpp>

#include "hmi/simulation/record.hpp"
#include "memory_link/sim/terminal_timing.hpp"

namespace ptlink::test::promises {

/// Writes a line of a replay. It is empty if nobody reads them.
using Log = std::function<void(std::string_view)>;

/// What the host's wall clock shows. It runs on while the host is suspended.
std::chrono::system_clock::time_point wall_clock(Time now);
DateTime calendar_time(Time now);

/// The far end of the line. It writes down what the terminal held, and which of its frames reached
/// the host. To know when each frame was true, it slows down a terminal that takes no time.
class Witness final : public sim::Device {
 public:
  /// `record` has its terminal and tracks, and must outlive the witness.
  Witness(Record& record, Log log);

  sim::Terminal& terminal() { return terminal_; }
  [[nodiscard]] bool running() const { return on_ && terminal_.mode() == sim::Mode::run; }
  [[nodiscard]] bool on() const { return on_; }
  void set_on(bool on) { on_ = on; }

  /// Call it after changing `tracks` behind the host's back.
  void changed(const std::vector<std::size_t>& tracks, Author author);
  /// Call it after the operator has acted on `tracks`. Returns how many notifications vanished.
  std::size_t operated(const std::vector<std::size_t>& tracks, bool vanish);

  void host_sends(std::string_view bytes, Time now);
  void host_receives(std::string_view bytes, Time now);
  /// These have left the line, but reach the host late or never.
  void host_misses(std::string_view bytes);
  void forget_missed() { missed_.clear(); }
  /// A gateway may have `kept` them.
  void host_connects(std::string_view kept, Time now);
  /// The terminal's next frame sets out on the line, which may have damaged or dropped it.
  void line_carries(std::string_view frame, bool whole);
  /// What is on its way to the host is gone.
  void lose_inbound();

  void receive(std::string_view bytes, Time now) override;
  void advance(Time now) override;
  [[nodiscard]] std::optional<Time> deadline() const override;
  void power_cycle(Time now) override;
  [[nodiscard]] bool ends_frame(std::string_view bytes) const override {
    return terminal_.ends_frame(bytes);
  }
  void line_error() override;

 private:
  using Tracks = std::vector<std::size_t>;

  /// A frame of the terminal's, and what it tells of each track.
  struct Telling {
    std::string bytes{};
    std::vector<std::pair<std::size_t, Sighting>> sightings{};
    bool answers_fence = false;
  };

  [[nodiscard]] Time now() const { return timing_.now(); }
  [[nodiscard]] bool serving() const {
    return running() || record_.terminal.quirks.answers_in_menu;
  }
  [[nodiscard]] Tracks tracks_in(Area area, int first, std::size_t count) const;
  [[nodiscard]] Tracks touched_by(const wire::Request& request) const;
  [[nodiscard]] Tracks told_by(std::string_view frame) const;
  [[nodiscard]] TagValue value_of(const Track& track) const;
  [[nodiscard]] Ailment* ailment_of(std::size_t track) const;
  void note(std::size_t track, Author author, bool always);
  void note_side_effects(Author author);
  void forged(const Tracks& tracks, Time time);
  bool is_fence(const HostFrame& frame);

  void work();
  void run(const sim::TerminalTiming::Request& request);
  bool refuses(const Tracks& tracks);
  void note_write(std::size_t track);
  Telling telling_of(const sim::Output& output, Sighting::Kind reply);
  void forward(Sighting::Kind reply = Sighting::Kind::reply);
  void hold(const sim::Output& output, Telling telling);
  void refuse(TerminalError cause);
  void redraw_if_changed();
  void send_what_is_due();
  static std::optional<Telling> take(std::deque<Telling>& frames, std::string_view frame);
  void host_receives_frame(std::string_view frame, Time now);

  Record& record_;
  Log log_;
  wire::Dialect dialect_;
  sim::Terminal terminal_;
  sim::TerminalTiming timing_;
  std::multimap<std::pair<Area, int>, std::size_t> cells_;
  Tracks reactive_;  // What changes along with other things: buttons, the screen and the buzzer.
  int drawn_screen_ = terminal_.screen();
  bool on_ = true;

  std::deque<std::pair<std::string, bool>>
      host_frames_;  // The latest, and whether each is a fence.
  std::set<int> next_fences_;
  wire::FrameReader at_terminal_;
  Telling last_notification_;
  std::deque<Telling> held_;  // By the terminal, while it is busy.
  std::deque<Telling> sent_;
  std::deque<Telling> on_line_;
  std::deque<Telling> missed_;
  wire::FrameReader at_host_;
};

}  // namespace ptlink::test::promises
