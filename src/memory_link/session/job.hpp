#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <ptlink/protocol/messages.hpp>
#include <ptlink/session/detail/memory_link.hpp>
#include <ptlink/session/detail/outcome.hpp>

#include "memory_link/session/plan.hpp"

namespace ptlink::session {

/// A memory link command in progress: what to send next, and what has come of it so far. It trusts
/// its caller that a message is no old one.
class MemoryLinkJob {
 public:
  using Reply = detail::MemoryLink::Reply;

  /// What a message meant for the current step.
  enum class Progress {
    unrelated,
    unconfirmed,  ///< It holds a NUL, so it counts only when a second copy agrees.
    part,
    step_done,
    mismatch,  ///< The data read back differs; see `mismatch`.
  };

  /// Throws `Error` if the command is invalid.
  MemoryLinkJob(AnyCommand command, const Options& options);

  [[nodiscard]] bool done() const { return next_ == steps_.size(); }
  /// The current step. A read shrinks as its parts arrive, so a retry asks only for the rest.
  [[nodiscard]] const Step& step() const { return steps_.at(next_); }
  /// Whether the current step must not run twice.
  [[nodiscard]] bool once_only() const;
  /// Whether such a step has been sent, and only its read-back is missing.
  [[nodiscard]] bool verifying_once_only() const;
  [[nodiscard]] bool enters_transmit_mode() const {
    return std::holds_alternative<EnterTransmitMode>(command_);
  }
  [[nodiscard]] bool is_ping() const { return std::holds_alternative<Ping>(command_); }
  /// Whether any of its frames holds the byte 0xFF.
  [[nodiscard]] bool sends_ff() const { return sends_ff_; }
  [[nodiscard]] bool is_read() const { return steps_.front().role == Step::Role::fetch; }
  /// Whether a step that changes the terminal has been sent.
  [[nodiscard]] bool has_effect() const { return has_effect_; }

  void sent();
  /// Takes a reply that holds data.
  Progress accept(const wire::Message& message);
  void complete_step();

  /// The failed tries since the last progress.
  [[nodiscard]] int failures() const { return failures_; }
  void count_failure() { ++failures_; }
  void forgive_failure() { failures_ = std::max(failures_ - 1, 0); }
  /// Notes an `ER 01`, and returns whether the current step has drawn one before.
  bool note_not_understood() { return std::exchange(not_understood_, true); }

  [[nodiscard]] Error mismatch() const;
  detail::Outcome<Reply> succeed();
  [[nodiscard]] detail::Outcome<Reply> fail(const Error& cause) const;

 private:
  Progress accept_data(wire::Read& read, const wire::Data& data);
  Progress accept_text(wire::Read& read, const wire::Text& text);
  Progress advance_read(wire::Read& read, int count);
  void collect(const wire::Data& data);

  AnyCommand command_;
  Charset charset_;
  std::vector<Step> steps_;
  std::size_t next_ = 0;
  std::size_t last_change_ = 0;
  Reply reply_;
  int confirmed_ = 0;
  int failures_ = 0;
  bool has_effect_ = false;
  bool not_understood_ = false;
  bool sends_ff_;
  std::vector<std::uint32_t> before_xor_;
  std::map<int, std::string> unconfirmed_;
  std::string difference_;
};

}  // namespace ptlink::session
