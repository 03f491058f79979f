#pragma once

#include <cstdint>
#include <list>
#include <memory>
#include <optional>
#include <set>
#include <vector>

#include <ptlink/session/detail/outcome.hpp>
#include <ptlink/sim/device.hpp>

#include "reliability/counts.hpp"
#include "reliability/items.hpp"

namespace ptlink::test {

struct Operation;

/// A frame that the session sent, and what the line and the terminal made of it.
struct SentFrame {
  std::uint64_t number = 0;
  std::shared_ptr<Operation> writer{};  ///< The operation whose change it carries, if any.
  bool forged = false;                  ///< The terminal ran something other than was sent.
  bool objection_heard = false;         ///< Some of the `ER` that it drew reached the host.
};

/// One command, from its submission until the last of its frames has left the line.
struct Operation {
  struct Change {
    Item item{};
    int runs = 0;
    bool forbidden = false;                    ///< The caller was told that it did not run.
    std::shared_ptr<const SentFrame> frame{};  ///< The last that carried it, until the outcome.
    bool after_a_silent_write = false;
  };

  detail::Ticket ticket{};
  AnyCommand command{};
  std::vector<Change> changes{};
  bool harmlessly_cancelled = false;
  /// No frame with a lower number can be its own.
  std::optional<std::uint64_t> first_frame{};
  std::set<Item> held{};    ///< What the terminal held when it answered later frames.
  std::set<Item> forged{};  ///< What damaged frames with a right sum claimed meanwhile.
};

/// Guarantees 1, 2, 3 and 6: compares each outcome with what the terminal really did.
class CommandModel {
 public:
  using Outcome = detail::Outcome<detail::MemoryLink::Reply>;

  CommandModel(Counts& counts, bool response_on) : counts_{counts}, response_on_{response_on} {}

  // What the application does and is told.
  void submitted(detail::Ticket ticket, const AnyCommand& command);
  void cancelling(detail::Ticket ticket, detail::Cancellation cancellation);
  void finished(detail::Ticket ticket, const Outcome& outcome);

  // What happens on the line.
  std::shared_ptr<SentFrame> sent(const wire::Request& request);
  void answered(const SentFrame& frame, const Items& held);
  void ran(const SentFrame& frame, const Items& changes);
  void forged_reply(const Items& claims);
  void acknowledgement_heard() { writes_since_acknowledgement_ = 0; }

  [[nodiscard]] const std::list<std::shared_ptr<Operation>>& pending() const { return pending_; }

 private:
  void note_whose_turn();
  void count(const Operation& operation, const Outcome& outcome);
  void check_read(const Operation& operation, const Outcome& outcome);
  void check_write(Operation& operation, const Outcome& outcome);
  [[nodiscard]] std::optional<Count> judge_confirmed(const Operation& operation,
                                                     const Operation::Change& change) const;

  Counts& counts_;
  bool response_on_;
  std::list<std::shared_ptr<Operation>> pending_;
  std::uint64_t next_frame_ = 1;
  int writes_since_acknowledgement_ = 0;
};

}  // namespace ptlink::test
