#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include <ptlink/protocol/codec.hpp>
#include <ptlink/session/detail/memory_link.hpp>

#include "session/attempt.hpp"
#include "session/diagnosis.hpp"
#include "session/echo_filter.hpp"
#include "session/job.hpp"
#include "session/recovery.hpp"
#include "session/response_detector.hpp"
#include "session/session.hpp"

namespace ptlink::session {

/// The rules of a memory link.
///
/// Frames carry no sequence number, so a request goes out only when no older reply can still come.
/// After any doubt, a fence restores that: a one-word read at a fresh address, which the terminal
/// answers in order. Whatever precedes the fence's reply belongs to the one open attempt or is old,
/// and the fence's reply settles that attempt.
class MemoryLinkSession final : public Session<detail::MemoryLink, Job> {
 public:
  /// `seed` picks the first fence address. Throws `Error` if an option is invalid.
  MemoryLinkSession(const Options& options, std::uint32_t seed);

 private:
  Job plan(AnyCommand command) override;
  Outcome<Reply> abandon(Job& job, const Error& cause) override;
  [[nodiscard]] bool has_effect(const Job& job) const override { return job.has_effect(); }
  [[nodiscard]] std::optional<AnyCommand> heartbeat_request() const override { return Ping{}; }
  void on_bytes(std::string_view bytes) override;
  void on_closed() override;
  void on_link_down() override;
  void advance() override;
  [[nodiscard]] std::optional<TimePoint> next_deadline() const override;

  // Sending.
  [[nodiscard]] bool wants_to_send() const;
  void send_next();
  void send_step();
  void send_fence();
  void send_request(const wire::Request& request);
  std::size_t transmit(const wire::Request& request);

  // Receiving.
  void on_piece(const wire::Piece& piece);
  void on_damage(std::string_view bytes);
  void on_notification(Event event, std::string_view frame);
  void on_refusal(TerminalError refusal);
  void on_reply(const wire::Message& message);
  void on_unexpected();

  // Settling an attempt.
  void on_fence_answered();
  void on_timeout();
  void settle(const Attempt& attempt);
  void end_attempt();
  void complete_step();
  void fail_try(const Error& cause);

  Job& job() { return jobs().front().job; }

  Options options_;
  wire::Dialect dialect_;
  wire::FrameReader reader_;
  EchoFilter echoes_;
  ResponseDetector response_;
  Recovery recovery_;
  Symptoms symptoms_;

  std::optional<Attempt> attempt_;  // Of the first job.
  bool in_doubt_ = true;            // Whether an old reply may still come.
  std::optional<int> fence_;        // The address whose reply is awaited.
  int next_fence_;
  wire::Read last_word_read_;  // Its reply must not pass for a fence's.
  bool repeat_had_turn_ = false;
  bool was_cut_off_ = false;  // What swallowed a reply may have swallowed notifications.

  std::optional<TimePoint> deadline_;
  std::optional<Ticket> waiting_;  // The job whose try the deadline ends.
  std::size_t owed_bytes_ = 0;     // Of the last request and its reply, if still to come.
  TimePoint last_byte_;
};

template <>
struct SessionFor<detail::MemoryLink> {
  using Type = MemoryLinkSession;
};

}  // namespace ptlink::session
