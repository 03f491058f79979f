#pragma once

#include <string>
#include <string_view>

#include "transfer/session/attempts.hpp"

namespace ptlink::transfer {

/// Asks for one thing, and tells a terminal that lacks it from a request that was lost.
///
/// A terminal may answer for what it lacks with `y`, a command error or silence. Two `y`s settle
/// it. The others also come from a bad line, or from a terminal of the other model, so it takes
/// four of them, each followed by proof that the terminal answers and is not the other model. A
/// terminal may be slow or busy too, so one silence must be a long one, after a rest.
class PresenceCheck {
 public:
  /// `item` is what to call the thing.
  PresenceCheck(Context& context, wire::Message request, std::string item);

  [[nodiscard]] ExchangePlan plan() const;

  /// Returns whether `transcript` holds copies, which the caller must judge and, if they are of no
  /// use, report to `attempts`. Throws `Error` on giving up.
  bool take(const Transcript& transcript);

  /// Rules absence out.
  void assume_present() noexcept { present_ = true; }
  [[nodiscard]] bool absent() const noexcept;
  /// Tells the user if the absence of `name` is only a guess.
  void declare_absence(std::string_view name) const;
  Attempts& attempts() noexcept { return attempts_; }

 private:
  static constexpr int end_frames_needed = 2;

  enum class Stage { ask, probe_terminal, probe_model };

  void take_answer(const Transcript& transcript);
  void take_probe(const Transcript& transcript);
  [[nodiscard]] bool may_be_absent() const;
  [[nodiscard]] bool in_doubt() const;

  Context& context_;
  wire::Message request_;
  std::string item_;
  Attempts attempts_;
  Stage stage_ = Stage::ask;
  bool present_ = false;
  bool probe_failed_ = false;
  int end_frames_ = 0;
  int signs_of_absence_ = 0;  // Silences and command errors.
  bool silent_ = false;
  bool waited_long_ = false;
  bool model_probed_ = false;
};

/// The request for an item.
wire::Message request_for(const Item& item, Model model);

/// One copy is enough to tell: damage does not turn wrong contents into just the right ones.
bool matches(const Copy& copy, const Item& item);

}  // namespace ptlink::transfer
