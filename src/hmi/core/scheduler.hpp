#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "hmi/core/buttons.hpp"
#include "hmi/core/clock_keeper.hpp"
#include "hmi/core/evidence.hpp"
#include "hmi/core/framer.hpp"
#include "hmi/core/poll.hpp"

namespace ptlink::hmi {

/// What one command is for.
struct Request {
  enum class Kind { ping, read, check, write, clock };

  Kind kind = Kind::ping;
  Frame frame{};
  TimePoint started{};
};

/// Chooses what goes on the line next, and changes nothing else. From the first:
///
/// 1. a held button's proof, if it would be too late after the next command;
/// 2. the polled buttons, with one other command after each round or every fourth read;
/// 3. the screen; then what must come before any write after a silence or a loss;
/// 4. the buzzer and news. These get three turns in a row at most, and so does the screen;
/// 5. a heartbeat or the read of the stops, if three other turns have passed since the last;
/// 6. by turns, two other changes and one piece of background work, such as a check or the restore.
class Scheduler {
 public:
  /// It keeps the references.
  Scheduler(const Wiring& wiring, const Timing& timing, const Store& store,
            const Evidence& evidence, const Buttons& buttons, const ClockKeeper& clock);

  /// Call it while the link is up, and send what it gives.
  std::optional<Request> next(TimePoint now);
  /// When there will be something, if there is nothing now.
  [[nodiscard]] TimePoint due() const;

  void read_stops_soon() { stops_.hurry(); }
  /// The shortest tap that the polls cannot miss on a sound line. Nothing if no button is polled.
  [[nodiscard]] std::optional<Duration> shortest_safe_tap() const;

 private:
  enum class Source {
    buttons,
    screen,
    ahead_of_writes,
    news,
    changes,
    moving,
    punctual,
    stops,
    ping,
    check,
    reads,
    inputs,
    upkeep
  };
  static constexpr std::array background{Source::stops, Source::ping,   Source::check,
                                         Source::reads, Source::inputs, Source::upkeep};

  struct Choice {
    Request request{};
    Source source = Source::upkeep;
    Poll* poll = nullptr;
  };
  using Offer = std::optional<Choice>;

  [[nodiscard]] std::optional<Duration> time_left_before(const std::vector<Buttons::Proof>& proofs,
                                                         TimePoint now) const;
  [[nodiscard]] Duration time_for(const Request& request) const;
  [[nodiscard]] int frame_bytes(std::optional<Duration> time_left) const;
  [[nodiscard]] Request prove(const Buttons::Proof& proof) const;
  void take(const Choice& choice, TimePoint now);

  Offer choose(const Framer& framer, TimePoint now);
  [[nodiscard]] Offer urgent_work(const Framer& framer) const;
  Offer punctual_work(const Framer& framer, TimePoint now);
  Offer ordinary_work(const Framer& framer, TimePoint now);
  Offer background_work(Source source, const Framer& framer, TimePoint now);
  Offer upkeep(const Framer& framer, TimePoint now);
  [[nodiscard]] Offer check(Source source) const;
  [[nodiscard]] Offer write(std::optional<std::size_t> slot, Source source,
                            const Framer& framer) const;
  static Offer read(const SlotQueue& queue, Source source, const Framer& framer);
  static Offer poll(Poll& poll, Source source, const Framer& framer, TimePoint now);

  const Wiring& wiring_;
  const Timing& timing_;
  const Store& store_;
  const Evidence& evidence_;
  const Buttons& buttons_;
  const ClockKeeper& clock_;

  Poll polled_buttons_;
  Poll stops_;
  Poll inputs_;
  Poll displays_;  // Finds what is no loss: another host's write, or damage that kept its sum.

  int polls_in_a_row_ = 0;
  int screens_in_a_row_ = 0;
  int news_in_a_row_ = 0;
  int changes_in_a_row_ = 0;
  int turns_since_punctual_ = 0;
  std::vector<std::size_t> heartbeats_ = wiring_.tags_with(TagRole::heartbeat);
  bool moving_goes_first_ = false;
  std::size_t next_background_ = 0;

  TimePoint last_request_{};
  TimePoint last_ping_{};
  TimePoint last_read_back_{};
  std::optional<TimePoint> proving_since_;  // While nothing but proofs has been sent.
};

}  // namespace ptlink::hmi
