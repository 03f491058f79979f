#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace ptlink::test {

/// What a simulation counts.
enum class Count {
  // The work.
  operations,
  succeeded,
  retriable,
  retriable_succeeded,
  outcome_unknown,
  cancelled,
  frames,
  faults,
  notifications,
  delivered,
  losses_reported,

  // What no host can prevent. Each needs evidence from the line about the very frame.
  forged_reply,
  forged_command,
  forged_notification,
  vanished_write,
  vanished_twice,
  vanished_notification,
  padded_event,  ///< A host could prevent this one, but would then distrust all NUL padding.

  // Broken guarantees.
  wrong_value,
  false_success,
  ran_twice,
  ran_unreported,
  broken_frame,
  doubled_event,
  silent_loss,
  bad_input_sent,
  unbounded,
  no_recovery,
};

/// The counts of one or more simulations.
class Counts {
 public:
  void add(Count count, std::uint64_t amount = 1) { counts_[count] += amount; }
  /// Counts a broken guarantee, and keeps the first few details.
  void broken(Count count, std::string_view detail);
  /// Goes before each detail from now on.
  void set_context(std::string_view context) { context_ = context; }

  [[nodiscard]] std::uint64_t operator[](Count count) const;
  [[nodiscard]] std::uint64_t violations() const { return violations_; }
  [[nodiscard]] const std::vector<std::string>& details() const { return details_; }

 private:
  std::map<Count, std::uint64_t> counts_;
  std::uint64_t violations_ = 0;
  std::string context_;
  std::vector<std::string> details_;
};

/// One row for each count, and one column for each set of counts.
std::string table_of(const std::vector<std::pair<std::string, Counts>>& columns);

}  // namespace ptlink::test
