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
  if (button_sweep_) {
    next = earliest(next, button_sweep_->due());
  }
  return earliest(next, std::min({round_due_, input_sweep_.due(), display_sweep_.due()}));
}

// On a slow terminal, proofs alone would fill the line. So once all are renewed, one other command
// goes, even if a button then lets go.
std::optional<Rules::Job> Rules::choose(TimePoint now) {
  constexpr int most_fresh_turns_in_a_row = 3;
  if (ping_due_ && now >= *ping_due_) {
    return Job{};
  }
  if (!contact_) {
    return std::nullopt;
  }
  const std::optional<Buttons::Proof> proof = buttons_.oldest_proof();
  const bool renewed = proof && proving_since_ && proof->asked >= *proving_since_;
  const bool proof_waits = proof && !renewed && now >= proof->due;
  const bool fresh_goes = fresh_.front() && fresh_turns_ < most_fresh_turns_in_a_row;
  if (proof_waits && (now >= proof->late || !fresh_goes)) {
    proving_since_ = proving_since_.value_or(now);
    return prove(*proof);
  }
  proving_since_.reset();
  fresh_turns_ = fresh_goes ? fresh_turns_ + 1 : 0;
  std::optional<Job> job = fresh_goes ? std::nullopt : ordinary_work(now);
  if (!job) {
    job = fresh_change();
  }
  return job || !renewed ? job : choose(now);
}

std::optional<Rules::Job> Rules::ordinary_work(TimePoint now) {
  return turns_.offer([this, now](std::size_t queue) {
    switch (static_cast<Work>(queue)) {
      case Work::buttons:
        return button_poll(now);
      case Work::older_changes:
        return write_from(backlog_);
      case Work::streams:
        return write_from(streams_);
      case Work::checks:
        return check_job();
      case Work::inputs:
        return input_reading(now);
      case Work::upkeep:
        break;
    }
    return upkeep(now);
  });
}

// The one that has been quiet for longest is the most likely to be news.
std::optional<Rules::Job> Rules::fresh_change() {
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

Rules::Job Rules::prove(const Buttons::Proof& proof) const {
  if (!proof.button) {
    return Job{};
  }
  const auto is_held = [this](std::size_t slot) {
    return buttons_.held(slot);
  };
  const std::size_t first_in_word =
      *std::ranges::find_if(wiring_.tags()->within(wiring_.span(*proof.button)), is_held);
  return Job{.kind = Job::Kind::read, .frame = framer_.to_read(first_in_word, is_held)};
}

std::optional<Rules::Job> Rules::button_poll(TimePoint now) {
  if (!button_sweep_ || now < button_sweep_->due()) {
    return std::nullopt;
  }
  const auto takes_part = [this](std::size_t slot) {
    return wiring_.role(slot) == TagRole::button && wiring_.is_polled(slot);
  };
  return Job{
      .kind = Job::Kind::read,
      .frame = button_sweep_->take(framer_, wiring_.tags()->size(), takes_part, now).value()};
}

std::optional<Rules::Job> Rules::check_job() {
  // A terminal may answer reads in its menu, and may not have said that it went there.
  if (std::exchange(round_needs_ping_, false)) {
    return Job{};
  }
  const bool thorough = suspects_.front().has_value();
  const std::optional<std::size_t> slot = checking_ ? witnesses_.unheard(thorough) : std::nullopt;
  if (!slot) {
    return std::nullopt;
  }
  // A few neighbours cost little. After a wipe, each input is one more suspect, so ask many.
  const auto is_asked_too = [this, thorough, slot](std::size_t other) {
    constexpr std::size_t few = 2;
    const bool cheap = other - *slot <= few && wiring_.span(other).count <= static_cast<int>(few);
    return witnesses_.contains(other) && (thorough || cheap);
  };
  return Job{.kind = Job::Kind::read, .frame = framer_.to_read(*slot, is_asked_too)};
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
      return wiring_.ping();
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
