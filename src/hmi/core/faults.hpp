#pragma once

#include <cstddef>
#include <map>
#include <optional>

#include <ptlink/protocol/error.hpp>

#include "hmi/core/change_queue.hpp"
#include "hmi/core/wiring.hpp"

namespace ptlink::hmi {

/// Counts the failures of each slot, and reports a fault once noise is no likely cause. A slot at
/// fault rests between its tries.
class Faults {
 public:
  Faults(const Wiring& wiring, ChangeQueue& changes) : wiring_{wiring}, changes_{changes} {}

  [[nodiscard]] bool has_failed(std::size_t slot) const { return records_.contains(slot); }
  /// Whether it gets frames of its own, lest it take its neighbours with it.
  [[nodiscard]] bool is_isolated(std::size_t slot) const;
  [[nodiscard]] bool at_fault(std::size_t slot) const;
  [[nodiscard]] bool rests(std::size_t slot) const;
  /// The error of one slot at fault, with its name.
  [[nodiscard]] std::optional<Error> any_error() const;

  void count(std::size_t slot, const Error& error);
  void clear(std::size_t slot);
  /// A slot at fault gets one more try, and any other a clean start.
  void forgive(std::size_t slot);
  /// A terminal that altered one value may well keep the next.
  void note_new_value(std::size_t slot);
  /// The slots at fault take turns.
  std::optional<std::size_t> next_to_retry();

 private:
  struct Record {
    int failures = 0;
    std::optional<Error> fault{};
    bool rests = false;
  };

  [[nodiscard]] const Record& record_of(std::size_t slot) const;

  const Wiring& wiring_;
  ChangeQueue& changes_;
  std::map<std::size_t, Record> records_;
  std::size_t last_retried_ = 0;
};

}  // namespace ptlink::hmi
