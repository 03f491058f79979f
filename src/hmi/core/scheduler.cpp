#include "hmi/core/scheduler.hpp"

#include <algorithm>
#include <utility>

namespace ptlink::hmi {
namespace {

constexpr int most_polls_in_a_row = 4;
constexpr int most_news_in_a_row = 3;
constexpr int most_changes_in_a_row = 2;
// On a slow line, heartbeats and stops are always due, and must not take all of it.
constexpr int turns_between_punctual = 3;
// A frame that is any shorter is nearly all overhead.
constexpr int short_frame_bytes = 48;

// With the checks, the polls of an idle panel stay under a tenth of the line.
constexpr int share_for_inputs = 22;
constexpr int share_for_displays = 200;
// With no notification to come, the operator is waiting for the poll.
constexpr int share_for_polled_inputs = 4;

std::vector<std::size_t> polled_among(const Wiring& wiring, std::vector<std::size_t> slots) {
  std::erase_if(slots, [&wiring](std::size_t slot) { return !wiring.is_polled(slot); });
  return slots;
}

// Up to 100 numerals take nine seconds at 9600 baud, even if wide values make that a larger share.
Poll::Pace input_pace(const Wiring& wiring) {
  constexpr int most_numerals = 100;
  constexpr int bytes_per_round = 8600;
  if (!polled_among(wiring, wiring.inputs()).empty()) {
    return {.share = share_for_polled_inputs, .shortest_round = times::polled_input_round};
  }
  const auto numerals = std::ranges::count_if(wiring.inputs(), [&wiring](std::size_t slot) {
    return wiring.span(slot).area == Area::numeral;
  });
  if (numerals == 0 || numerals > most_numerals) {
    return {.share = share_for_inputs};
  }
  return {.share = share_for_inputs,
          .bytes_per_numeral = bytes_per_round / static_cast<int>(numerals)};
}

Framer::Filter known_and_sound(const Wiring& wiring, const Store& store, TagRole role) {
  return [&wiring, &store, role](std::size_t slot) {
    return wiring.tag(slot).role == role && store[slot].shown && !store.faults().at_fault(slot);
  };
}

}  // namespace

Scheduler::Scheduler(const Wiring& wiring, const Timing& timing, const Store& store,
                     const Evidence& evidence, const Buttons& buttons, const ClockKeeper& clock)
    : wiring_{wiring},
      timing_{timing},
      store_{store},
      evidence_{evidence},
      buttons_{buttons},
      clock_{clock},
      polled_buttons_{timing,
                      polled_among(wiring, wiring.buttons()),
                      [this](std::size_t slot) {
                        return wiring_.role(slot) == TagRole::button && wiring_.is_polled(slot) &&
                               !store_.faults().at_fault(slot);
                      },
                      {.shortest_round = times::polled_button_round}},
      stops_{timing,
             wiring.tags_with(TagRole::stop),
             known_and_sound(wiring, store, TagRole::stop),
             {}},
      inputs_{timing, wiring.tags_with(TagRole::input),
              known_and_sound(wiring, store, TagRole::input), input_pace(wiring)},
      displays_{timing,
                wiring.tags_with(TagRole::display),
                known_and_sound(wiring, store, TagRole::display),
                {.share = share_for_displays}} {}

// On a slow terminal, proofs alone would fill the line. So once all are renewed, one other command
// goes, even if a button then lets go.
std::optional<Request> Scheduler::next(TimePoint now) {
  const std::vector<Buttons::Proof> proofs = buttons_.proofs();
  const std::optional<Duration> time_left = time_left_before(proofs, now);
  const Offer work = choose(Framer{wiring_, store_, frame_bytes(time_left)}, now);

  bool proves = !proofs.empty() && now >= proofs.front().asked + timing_.proof_interval();
  if (work && time_left) {
    const bool all_are_renewed = proving_since_ && proofs.front().asked >= *proving_since_;
    const bool is_awaited = work->source == Source::screen || work->source == Source::news;
    const Duration spare = is_awaited ? Duration::zero() : timing_.spare_time();
    proves = time_for(work->request) + spare > *time_left && !all_are_renewed;
  }
  if (!proves && !work) {
    return std::nullopt;
  }
  Request request = proves ? prove(proofs.front()) : work->request;
  if (proves) {
    proving_since_ = proving_since_.value_or(now);
  } else {
    take(*work, now);
  }
  last_request_ = now;
  last_ping_ = request.kind == Request::Kind::ping ? now : last_ping_;
  return request;
}

TimePoint Scheduler::due() const {
  const std::vector<Buttons::Proof> proofs = buttons_.proofs();
  const TimePoint proof =
      proofs.empty() ? TimePoint::max() : proofs.front().asked + timing_.proof_interval();
  return std::min({proof, polled_buttons_.due(), stops_.due(), inputs_.due(), displays_.due()});
}

// Between two reads of a button lie a round, the commands in its gaps, and perhaps two proofs.
std::optional<Duration> Scheduler::shortest_safe_tap() const {
  const Framer framer{wiring_, store_, frame_bytes(std::nullopt)};
  const std::vector<Frame> frames = polled_buttons_.round(framer);
  if (frames.empty()) {
    return std::nullopt;
  }
  Duration round{};
  for (const Frame& frame : frames) {
    round += timing_.read_time(frame.bytes);
  }
  const auto gaps = (std::ssize(frames) + most_polls_in_a_row - 1) / most_polls_in_a_row;
  return std::max<Duration>(round, times::polled_button_round) +
         gaps * timing_.write_time(framer.longest()) + 2 * timing_.proof_time();
}

// Until the renewals must begin, if each is to end in time.
std::optional<Duration> Scheduler::time_left_before(const std::vector<Buttons::Proof>& proofs,
                                                    TimePoint now) const {
  std::optional<TimePoint> latest_start;
  Duration renewals{};
  for (const Buttons::Proof& proof : proofs) {
    renewals += timing_.proof_time();
    latest_start = session::earliest(latest_start, proof.asked + timing_.proof_life() - renewals);
  }
  return latest_start ? std::optional{*latest_start - now} : std::nullopt;
}

Duration Scheduler::time_for(const Request& request) const {
  constexpr int clock_bytes = 40;
  switch (request.kind) {
    case Request::Kind::ping:
      return timing_.proof_time();
    case Request::Kind::write:
      return timing_.write_time(request.frame.bytes);
    case Request::Kind::clock:
      return timing_.write_time(clock_bytes);
    default:
      return timing_.read_time(request.frame.bytes);
  }
}

// Polled buttons are not seen while another frame is on the line.
int Scheduler::frame_bytes(std::optional<Duration> time_left) const {
  const int most = timing_.frame_bytes() / (polled_buttons_.is_empty() ? 1 : 2);
  if (!time_left) {
    return most;
  }
  return std::min(
      most, std::max(timing_.bytes_within(*time_left - timing_.spare_time()), short_frame_bytes));
}

// One read proves as many of the held buttons as it can.
Request Scheduler::prove(const Buttons::Proof& proof) const {
  const Framer framer{wiring_, store_, timing_.frame_bytes()};
  const auto is_held = [this](std::size_t slot) {
    return buttons_.held(slot);
  };
  for (const std::size_t first : wiring_.buttons()) {
    if (proof.button && is_held(first)) {
      if (Frame frame = framer.to_read(first, is_held); frame.slots.back() >= *proof.button) {
        return {.kind = Request::Kind::read, .frame = std::move(frame)};
      }
    }
  }
  return {};
}

void Scheduler::take(const Choice& choice, TimePoint now) {
  proving_since_.reset();
  if (choice.poll != nullptr) {
    choice.poll->sent(choice.request.frame, now);
  }
  if (choice.source == Source::buttons) {
    polls_in_a_row_ = polled_buttons_.between_rounds() ? most_polls_in_a_row
                                                       : polls_in_a_row_ % most_polls_in_a_row + 1;
    return;
  }
  polls_in_a_row_ = 0;
  screens_in_a_row_ = choice.source == Source::screen ? screens_in_a_row_ + 1 : 0;
  if (choice.source == Source::screen || choice.source == Source::ahead_of_writes) {
    return;
  }
  news_in_a_row_ = choice.source == Source::news ? news_in_a_row_ + 1 : 0;
  if (choice.source == Source::punctual || choice.source == Source::stops) {
    turns_since_punctual_ = 0;
  } else {
    turns_since_punctual_ = std::min(turns_since_punctual_ + 1, turns_between_punctual);
  }
  if (choice.source == Source::punctual) {
    return;
  }
  if (choice.source == Source::news) {
    changes_in_a_row_ = std::max(changes_in_a_row_, 1);
  } else if (choice.source == Source::changes || choice.source == Source::moving) {
    changes_in_a_row_ = std::min(changes_in_a_row_ + 1, most_changes_in_a_row);
    moving_goes_first_ = choice.source == Source::changes;
  } else if (choice.source != Source::check || !evidence_.is_awaited()) {
    changes_in_a_row_ = 0;
    const auto place = std::ranges::find(background, choice.source) - background.begin();
    next_background_ = static_cast<std::size_t>(place) + 1;
  }
  if (choice.source == Source::upkeep && choice.request.kind == Request::Kind::read) {
    last_read_back_ = now;
  }
}

Scheduler::Offer Scheduler::choose(const Framer& framer, TimePoint now) {
  // Their frames are the same whatever else goes on.
  const Framer for_buttons{wiring_, store_, frame_bytes(std::nullopt)};
  Offer buttons = poll(polled_buttons_, Source::buttons, for_buttons, now);
  if (buttons && polls_in_a_row_ < most_polls_in_a_row) {
    return buttons;
  }
  Offer urgent = urgent_work(framer);
  const bool has_had_enough =
      urgent && urgent->source == Source::news && news_in_a_row_ >= most_news_in_a_row;
  Offer ordinary = !urgent || has_had_enough ? ordinary_work(framer, now) : std::nullopt;
  if (ordinary) {
    return ordinary;
  }
  return urgent ? urgent : buttons;
}

Scheduler::Offer Scheduler::urgent_work(const Framer& framer) const {
  if (store_.needs_write(wiring_.screen()) && screens_in_a_row_ < most_news_in_a_row) {
    return write(wiring_.screen(), Source::screen, framer);
  }
  // A write could cover the traces of a restart.
  if (evidence_.follows_silence() && evidence_.next_reference()) {
    return check(Source::ahead_of_writes);
  }
  if (const std::optional<std::size_t> marker = evidence_.unsettled_marker()) {
    const auto alone = [](std::size_t /*other*/) {
      return false;
    };
    const bool writes = store_.needs_write(*marker);
    const Request request{
        .kind = writes ? Request::Kind::write : Request::Kind::read,
        .frame = writes ? framer.to_write(*marker, alone) : framer.to_read(*marker, alone)};
    return Choice{request, Source::ahead_of_writes};
  }
  return write(store_.needs_write(wiring_.buzzer()) ? wiring_.buzzer() : store_.news(),
               Source::news, framer);
}

Scheduler::Offer Scheduler::punctual_work(const Framer& framer, TimePoint now) {
  if (turns_since_punctual_ < turns_between_punctual) {
    return std::nullopt;
  }
  const auto beat = std::ranges::find_if(
      heartbeats_, [this](std::size_t slot) { return store_.needs_write(slot); });
  return beat != heartbeats_.end() ? write(*beat, Source::punctual, framer)
                                   : poll(stops_, Source::punctual, framer, now);
}

Scheduler::Offer Scheduler::ordinary_work(const Framer& framer, TimePoint now) {
  if (Offer punctual = punctual_work(framer, now)) {
    return punctual;
  }
  if (Offer awaited = evidence_.is_awaited() ? check(Source::check) : std::nullopt) {
    return awaited;
  }
  const std::optional<std::size_t> changed = store_.writes(Lane::changes).front();
  const std::optional<std::size_t> moving = store_.writes(Lane::moving).front();
  // The panel or the program may have a false value until these are done.
  const bool is_healing = store_.reads().front().value_or(wiring_.screen()) != wiring_.screen() ||
                          store_.writes(Lane::restore).front();
  const bool takes_turn =
      (changed || moving) && changes_in_a_row_ < (is_healing ? 1 : most_changes_in_a_row);
  for (std::size_t step = 0; !takes_turn && step < background.size(); ++step) {
    const Source source = background.at((next_background_ + step) % background.size());
    if (Offer offer = background_work(source, framer, now)) {
      return offer;
    }
  }
  return moving && (moving_goes_first_ || !changed) ? write(moving, Source::moving, framer)
                                                    : write(changed, Source::changes, framer);
}

Scheduler::Offer Scheduler::background_work(Source source, const Framer& framer, TimePoint now) {
  switch (source) {
    case Source::stops:
      return poll(stops_, source, framer, now);
    case Source::ping:
      // A terminal may answer reads in its menu, and may not have said that it went there.
      return now >= last_ping_ + times::check ? Offer{Choice{.source = source}} : std::nullopt;
    case Source::check:
      return check(source);
    case Source::reads:
      return read(store_.reads(), source, framer);
    case Source::inputs:
      return poll(inputs_, source, framer, now);
    default:
      return upkeep(framer, now);
  }
}

Scheduler::Offer Scheduler::upkeep(const Framer& framer, TimePoint now) {
  if (clock_.is_due(now)) {
    return Choice{{.kind = Request::Kind::clock}};
  }
  const std::optional<std::size_t> to_restore = store_.writes(Lane::restore).front();
  if (store_.read_backs().front() && (!to_restore || now >= last_read_back_ + times::read_back)) {
    return read(store_.read_backs(), Source::upkeep, framer);
  }
  if (to_restore) {
    return write(to_restore, Source::upkeep, framer);
  }
  const Offer reading = poll(displays_, Source::upkeep, framer, now);
  return !reading && now >= last_request_ + times::quiet ? Choice{} : reading;
}

// A few neighbours cost little, and one of them may show what the first does not.
Scheduler::Offer Scheduler::check(Source source) const {
  const std::optional<std::size_t> slot = evidence_.next_reference();
  if (!slot) {
    return std::nullopt;
  }
  const Framer framer{wiring_, store_, short_frame_bytes};
  const auto is_reference = [this](std::size_t other) {
    return evidence_.is_reference(other);
  };
  return Choice{{.kind = Request::Kind::check, .frame = framer.to_read(*slot, is_reference)},
                source};
}

// News leaves the restore behind, so that its frame is short.
Scheduler::Offer Scheduler::write(std::optional<std::size_t> slot, Source source,
                                  const Framer& framer) const {
  if (!slot) {
    return std::nullopt;
  }
  const auto joins = [this, slot, source](std::size_t other) {
    const bool stays = source == Source::news && store_[other].lane == Lane::restore;
    return other == slot || (store_.needs_write(other) && !stays);
  };
  return Choice{{.kind = Request::Kind::write, .frame = framer.to_write(*slot, joins)}, source};
}

Scheduler::Offer Scheduler::read(const SlotQueue& queue, Source source, const Framer& framer) {
  const std::optional<std::size_t> slot = queue.front();
  if (!slot) {
    return std::nullopt;
  }
  const auto is_queued = [&queue](std::size_t other) {
    return queue.contains(other);
  };
  return Choice{{.kind = Request::Kind::read, .frame = framer.to_read(*slot, is_queued)}, source};
}

Scheduler::Offer Scheduler::poll(Poll& poll, Source source, const Framer& framer, TimePoint now) {
  std::optional<Frame> frame = poll.next(framer, now);
  if (!frame) {
    return std::nullopt;
  }
  return Choice{{.kind = Request::Kind::read, .frame = std::move(*frame)}, source, &poll};
}

}  // namespace ptlink::hmi
