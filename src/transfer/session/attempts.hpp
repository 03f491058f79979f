#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <system_error>

#include "link/session/host_line.hpp"
#include "transfer/session/habits.hpp"
#include "transfer/session/transcript.hpp"

namespace ptlink::transfer {

/// What all the steps of one command share.
struct Context {
  Context(const Options& client_options, Habits& terminal_habits, session::HostLine& session_line)
      : options{client_options}, habits{terminal_habits}, line{session_line} {}

  const Options& options;
  Habits& habits;
  session::HostLine& line;    ///< Only to count and trace restarts.
  bool model_proven = false;  ///< It has announced a screen in the model's width.
  bool troubled = false;      ///< The line has damaged or lost something.

  /// Learns from every exchange.
  void observe(const Transcript& transcript);
  /// Tell the user that `claim` is a guess, and on what `ground`.
  void assume(std::string_view ground, std::string_view claim) const;
  void assume_from_silence(std::string_view claim) const;
};

/// Counts the failed tries of one step, and gives up.
class Attempts {
 public:
  /// `action` is such as "reading marks".
  Attempts(Context& context, std::string action);

  /// Gives `plan` the rest and the patience that the tries so far call for.
  [[nodiscard]] ExchangePlan pace(ExchangePlan plan) const;
  /// Takes note of whether the step's own request was answered at all.
  void observe(const Transcript& transcript);

  /// Throws `Error` if no try is left, or none could help.
  void fail(std::error_code cause);
  void fail(const Transcript& transcript);
  void reset() noexcept { failures_ = 0; }

  /// Throws `Error` if the transcript rules out every further try.
  void check_fatal(const Transcript& transcript) const;
  void check_model(const Transcript& transcript) const;

  [[noreturn]] void give_up(std::error_code cause, std::string_view detail) const;

 private:
  [[nodiscard]] std::string advice(std::error_code cause) const;

  [[nodiscard]] std::int64_t max_failures() const;

  Context& context_;
  std::string action_;
  int failures_ = 0;
  bool met_silence_ = false;
};

}  // namespace ptlink::transfer
