// Which command goes next.

#include <algorithm>
#include <utility>

#include "hmi/rules/rules.hpp"

namespace ptlink::hmi {

using session::earliest;

std::optional<AnyCommand> Rules::next_command(TimePoint now) {
  release_expired(now);
  if (flight_ || !has_port_) {
    return std::nullopt;
  }
  if (contact_) {
    if (now >= round_due_) {
      begin_round(now);
    }
    judge_suspects();
    report_link_up();
  }
  flight_ = choose(now);
  idle_ = !flight_ && contact_;
  if (!flight_) {
    return std::nullopt;
  }
  flight_->stamp = ++stamp_;
  flight_->started = now;
  return start(*flight_);
}

std::optional<TimePoint> Rules::deadline() const {
  std::optional<TimePoint> next = buttons_.expiry();
  if (flight_ || !has_port_) {
    return next;
  }
  next = earliest(next, ping_due_);
  if (!contact_) {
    return next;
  }
  if (const std::optional<Buttons::Proof> proof = buttons_.oldest_proof()) {
    next = earliest(next, proof->due);
  }
  next = earliest(next, clock_due_);
  return earliest(next, std::min({round_due_, input_sweep_.due(), display_sweep_.due()}));
}

// The sources go by urgency. One that has had a few turns in a row lets those below it go first, so
// that none starves.
std::optional<Rules::Job> Rules::choose(TimePoint now) {
  constexpr int most_turns_in_a_row = 3;
  constexpr std::array<Source, source_count> sources{&Rules::fresh_change,  &Rules::due_proof,
                                                     &Rules::older_change,  &Rules::witness,
                                                     &Rules::input_reading, &Rules::upkeep};
  if (ping_due_ && now >= *ping_due_) {
    return Job{};
  }
  if (!contact_) {
    return std::nullopt;
  }
  if (const auto proof = buttons_.oldest_proof(); proof && now >= proof->late) {
    return due_proof(now);
  }
  // The turn that a stream of changes gives up goes round, or the last source would hardly get it.
  if (turns_in_a_row_.front() >= most_turns_in_a_row) {
    for (std::size_t tried = 1; tried < sources.size(); ++tried) {
      last_guest_ = 1 + last_guest_ % (sources.size() - 1);
      if (std::optional<Job> job = (this->*sources.at(last_guest_))(now)) {
        turns_in_a_row_.front() = 0;
        return job;
      }
    }
  }
  for (const bool may_yield : {true, false}) {
    for (std::size_t rank = 0; rank < sources.size(); ++rank) {
      int& turns = turns_in_a_row_.at(rank);
      const bool yields = may_yield && turns >= most_turns_in_a_row;
      if (std::optional<Job> job = yields ? std::nullopt : (this->*sources.at(rank))(now)) {
        ++turns;
        return job;
      }
      turns = 0;
    }
  }
  return std::nullopt;
}

// The one that has been quiet for longest is the most likely to be news.
std::optional<Rules::Job> Rules::fresh_change(TimePoint /*now*/) {
  std::optional<std::size_t> quietest = fresh_.front();
  if (!quietest) {
    return std::nullopt;
  }
  for (std::optional<std::size_t> slot = quietest; slot; slot = fresh_.after(*slot)) {
    quietest = slots_[*slot].written < slots_[*quietest].written ? slot : quietest;
  }
  Job job{.kind = Job::Kind::write, .frame = framer_.to_write(*quietest, fresh_)};
  fresh_.move_to(backlog_);
  return job;
}

std::optional<Rules::Job> Rules::due_proof(TimePoint now) {
  const std::optional<Buttons::Proof> proof = buttons_.oldest_proof();
  if (!proof || now < proof->due) {
    return std::nullopt;
  }
  if (!proof->button) {
    return Job{};
  }
  const auto is_held = [this](std::size_t slot) {
    return buttons_.held(slot);
  };
  const std::size_t first_in_word =
      *std::ranges::find_if(wiring_.tags()->within(wiring_.span(*proof->button)), is_held);
  return Job{.kind = Job::Kind::read, .frame = framer_.to_read(first_in_word, is_held)};
}

std::optional<Rules::Job> Rules::older_change(TimePoint /*now*/) {
  return write_from(backlog_);
}

std::optional<Rules::Job> Rules::witness(TimePoint /*now*/) {
  const std::optional<std::size_t> slot = checking_ ? witnesses_.unheard() : std::nullopt;
  if (!slot) {
    return std::nullopt;
  }
  // After a wipe, each input that is asked turns out to be one more suspect, so ask many.
  const auto may_be_wiped = [this](std::size_t other) {
    return suspects_.front() && wiring_.role(other) == TagRole::input;
  };
  return Job{.kind = Job::Kind::read, .frame = framer_.to_read(*slot, may_be_wiped)};
}

std::optional<Rules::Job> Rules::input_reading(TimePoint now) {
  if (std::optional<Job> job = read_from(input_reads_); job || now < input_sweep_.due()) {
    return job;
  }
  // With no inputs, a ping shows as soon that the terminal has gone.
  std::optional<Frame> frame = sweep(input_sweep_, TagRole::input, now);
  return frame ? Job{.kind = Job::Kind::read, .frame = std::move(*frame)} : Job{};
}

std::optional<Rules::Job> Rules::upkeep(TimePoint now) {
  if (clock_due_ && now >= *clock_due_) {
    return Job{.kind = Job::Kind::clock};
  }
  // Only proven writes are witnesses, so a long restore proves some as it goes.
  if (read_backs_.front() && std::exchange(read_back_due_, false)) {
    return read_from(read_backs_);
  }
  if (restores_.front()) {
    restoring_ = true;
    return write_from(restores_);
  }
  // The new witnesses can vouch only for inputs that are seen after them.
  if (std::exchange(restoring_, false)) {
    doubt_inputs();
  }
  if (std::optional<Job> job = read_from(input_reads_.front() ? input_reads_ : read_backs_)) {
    return job;
  }
  // This finds what is no wipe: another host's write, or damage that passed the checksum.
  if (now >= display_sweep_.due()) {
    if (std::optional<Frame> frame = sweep(display_sweep_, TagRole::display, now)) {
      return Job{.kind = Job::Kind::read, .frame = std::move(*frame)};
    }
  }
  return std::nullopt;
}

std::optional<Rules::Job> Rules::write_from(const SlotList& queue) const {
  const std::optional<std::size_t> slot = queue.front();
  if (!slot) {
    return std::nullopt;
  }
  return Job{.kind = Job::Kind::write, .frame = framer_.to_write(*slot, queue)};
}

std::optional<Rules::Job> Rules::read_from(const SlotList& queue) const {
  const std::optional<std::size_t> slot = queue.front();
  if (!slot) {
    return std::nullopt;
  }
  const auto is_queued = [&queue](std::size_t other) {
    return queue.contains(other);
  };
  return Job{.kind = Job::Kind::read, .frame = framer_.to_read(*slot, is_queued)};
}

std::optional<Frame> Rules::sweep(Sweep& round, TagRole role, TimePoint now) {
  const auto takes_part = [this, role](std::size_t slot) {
    return wiring_.role(slot) == role && slots_[slot].shown && !slots_[slot].given_up();
  };
  return round.take(framer_, wiring_.tags()->size(), takes_part, now);
}

AnyCommand Rules::start(const Job& job) {
  switch (job.kind) {
    case Job::Kind::ping:
      ping_due_.reset();
      return Ping{};
    case Job::Kind::read:
      return read_of(job.frame.span);
    case Job::Kind::clock:
      return clock_write();
    case Job::Kind::write:
      break;
  }
  for (const std::size_t slot : job.frame.slots) {
    Slot& state = slots_[slot];
    state.attempted = state.wanted;
    state.sending = true;
    state.written = job.stamp;
    state.mark_sent();
    witnesses_.remove(slot);
    unlist(slot);
  }
  return framer_.write(job.frame);
}

// A computer that has yet to learn the time may be in a year that the terminal cannot hold.
WriteBatch Rules::clock_write() const {
  try {
    return WriteBatch{}.append(wiring_.panel().set_clock(local_time_()));
  } catch (const Error&) {
    return {};
  }
}

}  // namespace ptlink::hmi
