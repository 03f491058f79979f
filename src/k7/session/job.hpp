#pragma once

#include <optional>

#include <ptlink/k7/detail/dedicated.hpp>
#include <ptlink/k7/error.hpp>
#include <ptlink/session/detail/outcome.hpp>

#include "k7/codec/planned_request.hpp"

namespace ptlink::k7 {

/// A command in progress: its current part, and what has come of it so far.
class StationJob {
 public:
  using Outcome = detail::Outcome<detail::K7Dedicated::Reply>;

  /// What the tries at the current part have met.
  struct Tries {
    int failures = 0;
    bool registered = false;  ///< Its monitor has been registered in this very try.
    bool fenced = false;      ///< A fence has been answered in this very try.
    std::optional<PlcError> last_refusal{};

    /// Whether the PLC has answered anything in this try.
    [[nodiscard]] bool answered() const { return registered || fenced; }
  };

  /// Throws `Error` if the command is invalid.
  StationJob(AnyCommand command, const Options& options);

  [[nodiscard]] int station() const { return station_; }
  [[nodiscard]] std::optional<Address> address() const { return first_address(command_); }
  [[nodiscard]] bool is_write() const;
  [[nodiscard]] bool done() const;

  /// The current read or write, and the monitor that stands for it, if any.
  [[nodiscard]] const PlannedRequest& part() const { return part_; }
  [[nodiscard]] std::optional<int> monitor() const;
  [[nodiscard]] Tries& tries() { return tries_; }

  /// Whether a write has been sent.
  [[nodiscard]] bool has_effect() const { return has_effect_; }
  void sent() { has_effect_ = is_write(); }

  void complete_part(const Values& values);

  Outcome succeed();
  [[nodiscard]] Outcome fail(const Error& cause) const;

 private:
  AnyCommand command_;
  int station_;
  PlannedRequest part_;
  Tries tries_;
  int parts_done_ = 0;
  int items_done_ = 0;
  Values values_;
  bool has_effect_ = false;
};

}  // namespace ptlink::k7
