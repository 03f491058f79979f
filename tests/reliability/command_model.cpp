#include "reliability/command_model.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace ptlink::test {
namespace {

using Change = Operation::Change;

bool changes_nothing(const Item& item) {
  return item.op == WordOp::bit_or && item.number == 0;
}

/// Only a read of several requests lets later commands overtake it.
bool gives_way(const AnyCommand& command) {
  return read_count_of(command) > (std::holds_alternative<ReadRawStrings>(command) ? 20 : 100);
}

/// Whether `held` is as `change` would have left it.
bool shows(const Item& held, const Item& change) {
  if (held.space != change.space || held.address != change.address) {
    return false;
  }
  switch (change.op) {
    case WordOp::bit_and:
      return (held.number & change.number) == held.number;
    case WordOp::bit_or:
      return (held.number | change.number) == held.number;
    case WordOp::bit_xor:
      return change.number == 0;
    default:
      return held.number == change.number && trim_padding(held.text) == trim_padding(change.text);
  }
}

bool any_shows(const std::set<Item>& items, const Item& change) {
  return std::ranges::any_of(items, [&change](const Item& held) { return shows(held, change); });
}

Change* find_change(Operation* operation, const Item& item) {
  if (operation == nullptr) {
    return nullptr;
  }
  const auto found = std::ranges::find(operation->changes, item, &Change::item);
  return found == operation->changes.end() ? nullptr : &*found;
}

std::string about(const Operation& operation, const Item& item) {
  return fmt::format("operation {}, {}", static_cast<std::uint64_t>(operation.ticket),
                     to_string(item));
}

}  // namespace

void CommandModel::submitted(detail::Ticket ticket, const AnyCommand& command) {
  auto operation = std::make_shared<Operation>(Operation{.ticket = ticket, .command = command});
  for (Item& item : changes_of(command)) {
    operation->changes.push_back({.item = std::move(item)});
  }
  pending_.push_back(std::move(operation));
  note_whose_turn();
}

void CommandModel::note_whose_turn() {
  for (const std::shared_ptr<Operation>& operation : pending_) {
    if (!operation->first_frame) {
      operation->first_frame = next_frame_;
    }
    if (!gives_way(operation->command)) {
      return;
    }
  }
}

void CommandModel::cancelling(detail::Ticket ticket, detail::Cancellation cancellation) {
  for (const std::shared_ptr<Operation>& operation : pending_) {
    if (operation->ticket == ticket) {
      operation->harmlessly_cancelled = cancellation == detail::Cancellation::harmless;
    }
  }
}

std::shared_ptr<SentFrame> CommandModel::sent(const wire::Request& request) {
  auto frame = std::make_shared<SentFrame>(SentFrame{.number = next_frame_++});
  const Items items = changes_of(request);
  if (items.empty()) {
    return frame;
  }
  // Nothing overtakes a write, so the frame can only be the oldest one's.
  const auto writer = std::ranges::find_if(
      pending_, [](const auto& operation) { return !operation->changes.empty(); });
  frame->writer = writer == pending_.end() ? nullptr : *writer;
  for (const Item& item : items) {
    if (Change* change = find_change(frame->writer.get(), item)) {
      change->frame = frame;
      change->after_a_silent_write = writes_since_acknowledgement_ > 0;
    } else if (!changes_nothing(item)) {
      counts_.broken(Count::bad_input_sent, "nobody waits for " + to_string(item));
    }
  }
  ++writes_since_acknowledgement_;
  return frame;
}

void CommandModel::answered(const SentFrame& frame, const Items& held) {
  for (const std::shared_ptr<Operation>& operation : pending_) {
    if (operation->first_frame && frame.number >= *operation->first_frame) {
      operation->held.insert(held.begin(), held.end());
    }
  }
}

void CommandModel::forged_reply(const Items& claims) {
  for (const std::shared_ptr<Operation>& operation : pending_) {
    operation->forged.insert(claims.begin(), claims.end());
  }
}

void CommandModel::ran(const SentFrame& frame, const Items& changes) {
  for (const Item& item : changes) {
    Change* change = find_change(frame.writer.get(), item);
    if (change == nullptr) {
      continue;
    }
    ++change->runs;
    if (change->runs > 1 && item.once_only()) {
      counts_.broken(Count::ran_twice, about(*frame.writer, item));
    } else if (change->forbidden) {
      counts_.broken(Count::ran_unreported, about(*frame.writer, item));
    }
  }
}

void CommandModel::finished(detail::Ticket ticket, const Outcome& outcome) {
  const auto found = std::ranges::find_if(
      pending_, [ticket](const auto& operation) { return operation->ticket == ticket; });
  if (found == pending_.end()) {
    counts_.broken(Count::false_success, "an operation finished twice");
    return;
  }
  const std::shared_ptr<Operation> operation = *found;
  pending_.erase(found);
  note_whose_turn();

  count(*operation, outcome);
  if (!operation->changes.empty()) {
    check_write(*operation, outcome);
  } else if (!outcome.error) {
    check_read(*operation, outcome);
  }
}

void CommandModel::count(const Operation& operation, const Outcome& outcome) {
  const bool cancelled = outcome.code() == std::errc::operation_canceled;
  const bool once_only = std::ranges::any_of(
      operation.changes, [](const Change& change) { return change.item.once_only(); });
  const auto add_if = [this](bool happened, Count count) {
    counts_.add(count, happened ? 1 : 0);
  };
  add_if(!outcome.error, Count::succeeded);
  add_if(cancelled, Count::cancelled);
  add_if(outcome.code() == Errc::outcome_unknown, Count::outcome_unknown);
  add_if(!once_only && !cancelled, Count::retriable);
  add_if(!once_only && !outcome.error, Count::retriable_succeeded);
}

void CommandModel::check_read(const Operation& operation, const Outcome& outcome) {
  const Items claims = claims_of(operation.command, outcome.value);
  if (std::ssize(claims) != read_count_of(operation.command)) {
    counts_.broken(Count::wrong_value, "a read gave the wrong number of items");
  }
  bool forged = false;
  for (const Item& claim : claims) {
    if (operation.held.contains(claim)) {
      continue;
    }
    if (!operation.forged.contains(claim)) {
      counts_.broken(Count::wrong_value, about(operation, claim));
      return;
    }
    forged = true;
  }
  counts_.add(Count::forged_reply, forged ? 1 : 0);
}

void CommandModel::check_write(Operation& operation, const Outcome& outcome) {
  const auto* written = std::get_if<Written>(&outcome.value);
  const int reported = written == nullptr ? 0 : written->confirmed;
  const auto confirmed = outcome.error ? reported : std::ssize(operation.changes);
  if (written != nullptr && reported != confirmed) {
    counts_.broken(Count::false_success, "a success confirmed the wrong number of items");
  }
  const bool says_may_have_run =
      outcome.code() == Errc::outcome_unknown || outcome.code() == Errc::verify_failed;
  const bool says_untouched =
      operation.harmlessly_cancelled && outcome.code() == std::errc::operation_canceled;

  std::map<Count, std::string> findings;  // An operation counts once for each kind.
  int index = 0;
  for (Change& change : operation.changes) {
    const bool is_confirmed = index++ < confirmed;
    change.forbidden =
        says_untouched || (!is_confirmed && change.item.once_only() && !says_may_have_run);
    if (change.forbidden && change.runs > 0 && !changes_nothing(change.item)) {
      findings.emplace(Count::ran_unreported, about(operation, change.item));
    }
    if (const auto finding = is_confirmed ? judge_confirmed(operation, change) : std::nullopt) {
      findings.emplace(*finding, about(operation, change.item));
    }
    change.frame.reset();  // It points back here.
  }
  for (const auto& [finding, detail] : findings) {
    if (finding >= Count::wrong_value) {
      counts_.broken(finding, detail);
    } else if (finding != Count::forged_command) {  // Those are counted as they run.
      counts_.add(finding);
    }
  }
}

std::optional<Count> CommandModel::judge_confirmed(const Operation& operation,
                                                   const Change& change) const {
  if (change.runs > 0) {
    return std::nullopt;
  }
  if (is_verified(operation.command)) {
    if (any_shows(operation.held, change.item)) {
      return std::nullopt;
    }
    return any_shows(operation.forged, change.item) ? Count::forged_reply : Count::false_success;
  }
  if (!change.frame || change.frame->objection_heard) {
    return Count::false_success;
  }
  if (change.frame->forged) {
    return Count::forged_command;
  }
  // The frame left no trace that the host could have seen.
  if (!response_on_) {
    return Count::vanished_write;
  }
  return change.after_a_silent_write ? Count::vanished_twice : Count::false_success;
}

}  // namespace ptlink::test
