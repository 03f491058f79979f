#pragma once

#include <string>
#include <string_view>
#include <system_error>

#include "session/line.hpp"
#include "transfer/transcript.hpp"

namespace ptlink::transfer {

/// What all the steps of one command share.
struct Context {
  Context(const Options& client_options, session::Line& session_line)
      : options{client_options}, line{session_line} {}

  const Options& options;
  session::Line& line;        ///< Only to count and trace restarts.
  bool answered = false;      ///< The terminal has sent or taken data.
  bool model_proven = false;  ///< It has announced a screen in the model's width.
  bool troubled = false;      ///< The line has damaged or lost something.

  /// Learns from every exchange.
  void observe(const Transcript& transcript);
};

/// Counts the failed tries of one step, and gives up.
class Attempts {
 public:
  /// `action` is such as "reading marks".
  Attempts(Context& context, std::string action);

  /// Throws `Error` if no try is left, or none could help.
  void fail(std::error_code cause);
  void fail(const Transcript& transcript);
  void reset() noexcept { failures_ = 0; }

  /// Throws `Error` if the transcript rules out every further try.
  void check_fatal(const Transcript& transcript) const;

  [[noreturn]] void give_up(std::error_code cause, std::string_view detail) const;

 private:
  [[nodiscard]] std::string advice(std::error_code cause) const;

  Context& context_;
  std::string action_;
  int failures_ = 0;
};

/// Asks for one thing, and tells a terminal that lacks it from a request that was lost.
///
/// A terminal may answer for what it lacks with `y`, a command error or silence. Two `y`s settle
/// it. The others also come from a bad line, or from a terminal of the other model, so it takes
/// four of them, each followed by proof that the terminal answers and is not the other model.
class Inquiry {
 public:
  /// `item` is what to call the thing.
  Inquiry(Context& context, wire::Message request, std::string item);

  [[nodiscard]] Errand errand() const;

  /// Returns whether `transcript` holds copies, which the caller must judge and, if they are of no
  /// use, report to `attempts`. Throws `Error` on giving up.
  bool take(const Transcript& transcript);

  /// Rules absence out.
  void assume_present() noexcept { present_ = true; }
  [[nodiscard]] bool absent() const noexcept;
  Attempts& attempts() noexcept { return attempts_; }

 private:
  enum class Stage { ask, probe_terminal, probe_model };

  void take_answer(const Transcript& transcript);
  void take_probe(const Transcript& transcript);
  [[nodiscard]] bool may_be_absent() const;

  Context& context_;
  wire::Message request_;
  std::string item_;
  Attempts attempts_;
  Stage stage_ = Stage::ask;
  bool present_ = false;
  bool probe_failed_ = false;
  int signs_of_absence_ = 0;
};

/// The request for an item.
wire::Message request_for(const Item& item, Model model);

}  // namespace ptlink::transfer
