#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include <ptlink/protocol/codec.hpp>
#include <ptlink/session/detail/memory_link.hpp>

#include "link/session/session.hpp"
#include "memory_link/session/attempt.hpp"
#include "memory_link/session/diagnosis.hpp"
#include "memory_link/session/fence.hpp"
#include "memory_link/session/job.hpp"
#include "memory_link/session/open_requests.hpp"
#include "memory_link/session/repeat_tracker.hpp"
#include "memory_link/session/response_detector.hpp"

namespace ptlink::session {

/// The rules of a memory link.
///
/// Frames carry no sequence number, so a request goes out only when no older reply can still come.
/// After any doubt, a fence restores that: a one-word read at a fresh address, which the terminal
/// answers in order. Whatever precedes the fence's reply belongs to the one open attempt or is old,
/// and the fence's reply settles that attempt.
class MemoryLinkSession final : public Session<detail::MemoryLink, MemoryLinkJob> {
 public:
  /// `seed` picks the first fence address. Throws `Error` if an option is invalid.
  MemoryLinkSession(const Options& options, std::uint32_t seed);

  /// Whether a write that succeeds has been acknowledged, and so cannot have vanished.
  [[nodiscard]] bool acknowledges_writes() const {
    return response_.state() == ResponseSwitch::on && company_ == Company::none;
  }

  /// Whether what comes now is of unknown age.
  [[nodiscard]] bool opening() const { return opening_ != Opening::over; }
  /// Whether a notification that comes now may be the answer to `RR`.
  [[nodiscard]] bool awaits_repeat() const { return repeats_.asking(); }

  /// A notification that was taken for an old one's repeat. It still was the terminal's last.
  struct DroppedRepeat {
    Event event;
    bool is_unheard = false;  ///< It differs from the last one that came.
  };
  std::optional<DroppedRepeat> take_dropped_repeat() {
    return std::exchange(dropped_repeat_, std::nullopt);
  }

  /// Also takes notifications of unknown age, and replies after their timeout, for a caller that
  /// judges their age itself.
  void keep_old_input() { keeps_old_input_ = true; }

  /// When the oldest request that no answer has followed was due to be answered.
  [[nodiscard]] std::optional<TimePoint> awaited_since() const { return awaited_since_; }

  /// How many frames have come that may be answers, to its own fences too.
  [[nodiscard]] std::uint64_t answers() const { return answers_; }

  /// How often damage has struck a second notification in a row. `RR` brings back only the last.
  [[nodiscard]] std::uint64_t double_losses() const { return double_losses_; }

  /// What a caller may know better than the session.
  struct Advice {
    /// An answer that is overdue by so much draws a fence, as damage does. A lost frame then costs
    /// that time, and not a timeout.
    std::optional<Duration> patience{};
    /// A request that is dropped now does not show that the terminal needs a pause after writes.
    bool expects_stall = false;
  };
  /// It may change the deadline.
  void advise(Advice advice) { advice_ = advice; }

 private:
  /// What is known of other hosts behind the same gateway.
  enum class Company {
    none,
    possible,  // A reply came that may also be left from an earlier program.
    certain,
  };

  /// Input is of unknown age from an opening of the port until a fence is answered.
  enum class Opening {
    over,
    waiting,
    hurried,  // A notification has drawn an extra fence in this try.
  };

  /// How the terminal has taken `PT` lately.
  enum class PingSupport { answered, unanswered, lacking };

  /// What has happened since the terminal was last heard.
  enum class Break {
    none,
    interrupted,  // Notifications may have been lost.
    silent,       // It did not react to a request at all, and may have restarted.
  };

  // The hooks of `Session`, in memory_link_session.cpp.
  MemoryLinkJob plan(AnyCommand command) override;
  Outcome<Reply> abandon(MemoryLinkJob& job, const Error& cause) override;
  [[nodiscard]] bool has_effect(const MemoryLinkJob& job) const override {
    return job.has_effect();
  }
  [[nodiscard]] std::optional<AnyCommand> heartbeat_request() const override { return Ping{}; }
  [[nodiscard]] bool still_answers() const override { return !in_doubt_; }
  void on_opened() override;
  void on_closed() override;
  void on_link_down() override;
  void advance() override;
  [[nodiscard]] std::optional<TimePoint> next_deadline() const override;

  // sending.cpp
  [[nodiscard]] std::optional<TimePoint> send_at() const;
  [[nodiscard]] std::optional<TimePoint> patience_ends() const;
  void send_next();
  void send_step();
  [[nodiscard]] Attempt plan_attempt();
  void send_request(const wire::Request& request, bool fenced);
  void send_fence();
  std::size_t transmit(const wire::Request& request);

  // receiving.cpp
  void on_bytes(std::string_view bytes) override;
  void on_piece(const wire::Piece& piece);
  void on_sound_frame();
  void on_damage(std::string_view bytes);
  void on_notification(Event event, std::string_view frame);
  void on_old_notification();
  void on_refusal(TerminalError refusal);
  void on_reply(const wire::Message& message);
  void on_acknowledgement();
  void on_data(const wire::Message& message);
  void on_stranger(OpenRequests::Origin origin);
  void on_unexpected();

  // settling.cpp
  void on_fence_answered();
  void settle(const Attempt& attempt);
  void notice_restart(const Attempt& attempt);
  void on_not_understood(const Attempt& attempt);
  [[nodiscard]] Error explain(const Attempt& attempt);
  void on_timeout();
  [[nodiscard]] bool proven_without_fence(bool fence_unanswered);
  void succeed(Attempt attempt);
  void end_attempt();
  void complete_step();
  void fail_try(const Error& cause);

  MemoryLinkJob& job() { return jobs().front().job; }
  [[nodiscard]] int tries() const;
  [[nodiscard]] bool model_has(wire::Control control) const;

  Options options_;
  wire::Dialect dialect_;
  wire::FrameReader reader_;
  OpenRequests requests_;
  Fence fence_;
  BusyPause pause_;
  RepeatTracker repeats_;
  std::optional<DroppedRepeat> dropped_repeat_;

  ResponseDetector response_;
  PingSupport ping_ = PingSupport::answered;
  bool ping_proven_ = false;
  bool dialect_proven_ = false;  // By a fence's reply, since the link was last down.
  Company company_ = Company::none;
  Break break_ = Break::none;

  Opening opening_ = Opening::over;
  int opening_tries_ = 0;  // How many more fences it may send.
  bool skip_old_input_;
  bool keeps_old_input_ = false;

  std::optional<Attempt> attempt_;               // Of the first job.
  bool in_doubt_ = true;                         // Whether an old reply may still come.
  std::optional<TimePoint> trailing_from_;       // When the fence behind the last request may go.
  std::optional<TimePoint> write_acknowledged_;  // Until the next frame is sent.
  bool repeat_had_turn_ = false;

  Symptoms symptoms_;
  // When the last request should have been answered, unless it has been, soundly or not.
  std::optional<TimePoint> unanswered_since_;
  std::optional<TimePoint> deadline_;
  std::optional<Ticket> waiting_;  // The job whose try the deadline ends.
  std::size_t owed_bytes_ = 0;     // Of the last request and its reply, if still to come.
  TimePoint last_byte_;

  Advice advice_;
  std::optional<TimePoint> awaited_since_;
  std::uint64_t answers_ = 0;
  std::uint64_t double_losses_ = 0;
  int damaged_notifications_ = 0;  // Since the last sound one.
  TimePoint answer_due_;           // Of the last request, by its wire time.
  int early_fences_ = 0;           // Since the last answer that ended a wait.
};

template <>
struct SessionFor<detail::MemoryLink> {
  using Type = MemoryLinkSession;
};

}  // namespace ptlink::session
