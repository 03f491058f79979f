#include "session/memory_link_session.hpp"

#include <limits>
#include <utility>

#include "protocol/reply_size.hpp"

namespace ptlink::session {
namespace {

constexpr std::uint16_t running_bit = 0x8000;

int word_count(Model model) {
  return readable_count(model, Area::word);
}

std::optional<Event> as_event(wire::Message& message) {
  return std::visit(
      []<typename Message>(Message& content) -> std::optional<Event> {
        if constexpr (std::is_constructible_v<Event, Message>) {
          return std::move(content);
        } else {
          return std::nullopt;
        }
      },
      message);
}

// The status word comes last in `PM`, on the NT620 too.
bool may_report_stop(const Event& event) {
  const auto* system = std::get_if<SystemEvent>(&event);
  return system != nullptr && (system->values.back() & running_bit) == 0;
}

// A parity error or a break adds a NUL and leaves the checksum intact, yet NUL is legal in text. At
// the end it is only padding.
bool is_suspect(const Event& event) {
  const auto* entry = std::get_if<StringEvent>(&event);
  return entry != nullptr && entry->text.find('\0') != std::string::npos;
}

}  // namespace

MemoryLinkSession::MemoryLinkSession(const Options& options, std::uint32_t seed)
    : Session{options.serial, options.link},
      options_{options},
      dialect_{.model = options.model, .charset = options.charset, .strings = options.strings},
      response_{options.response},
      recovery_{std::min(options.link.retries, std::numeric_limits<int>::max() - 1) + 1},
      next_fence_{static_cast<int>(seed % static_cast<std::uint32_t>(word_count(options.model)))},
      last_word_read_{.count = 0} {}

Job MemoryLinkSession::plan(AnyCommand command) {
  return {std::move(command), options_};
}

Outcome<MemoryLinkSession::Reply> MemoryLinkSession::abandon(Job& job, const Error& cause) {
  bool may_have_run = job.verifying_once_only() && cause.code() != Errc::verify_failed;
  if (attempt_ && &job == &this->job()) {
    may_have_run = may_have_run || (job.once_only() && !attempt_->probe);
    attempt_.reset();
    in_doubt_ = true;
  }
  return job.fail(may_have_run ? outcome_unknown(cause) : cause);
}

void MemoryLinkSession::on_closed() {
  // Whoever opens the port next would take the repeat for a new button press.
  if (recovery_.asking() && deadline_) {
    line().hold_port_until(*deadline_);
  }
  reader_ = {};
  in_doubt_ = true;
  fence_.reset();
  deadline_.reset();
  symptoms_ = {};
}

void MemoryLinkSession::on_link_down() {
  was_cut_off_ = false;
  response_.forget();
  recovery_.link_down();
}

void MemoryLinkSession::advance() {
  const TimePoint now = line().now();
  if (reader_.busy() && now >= last_byte_ + options_.link.timeout) {
    on_damage(reader_.flush()->bytes);
  }
  if (deadline_ && now >= *deadline_) {
    on_timeout();
  }
  while (true) {
    if (!jobs().empty() && job().done()) {
      finish(jobs().begin(), job().succeed());
    } else if (wants_to_send() && now >= line().ready_at()) {
      send_next();
    } else {
      return;
    }
  }
}

std::optional<TimePoint> MemoryLinkSession::next_deadline() const {
  std::optional<TimePoint> next = deadline_;
  if (reader_.busy()) {
    next = earliest(next, last_byte_ + options_.link.timeout);
  }
  return wants_to_send() ? earliest(next, line().ready_at()) : next;
}

bool MemoryLinkSession::wants_to_send() const {
  if (fence_) {
    return false;
  }
  return attempt_ ? in_doubt_ : !jobs().empty() || recovery_.wanted();
}

void MemoryLinkSession::send_next() {
  // Under endless noise, `RR` and the commands take turns.
  const bool repeat = recovery_.wanted() && (jobs().empty() || !repeat_had_turn_);
  if (in_doubt_) {
    send_fence();
  } else if (repeat) {
    send_request(wire::Control::repeat);
    recovery_.asked();
    repeat_had_turn_ = true;
    in_doubt_ = true;
  } else {
    send_step();
    repeat_had_turn_ = false;
  }
}

void MemoryLinkSession::send_step() {
  const Step& step = job().step();

  // Finding out the Response switch may take a write twice, so a harmless one goes ahead of those
  // that must not be repeated.
  const bool probe = job().once_only() && response_.state() == ResponseSwitch::detect;
  attempt_ = {.probe = probe};
  if (probe) {
    const auto* write = std::get_if<wire::Write>(&step.request);
    const int word = write != nullptr ? write->first : 0;
    send_request(wire::Write{.first = word, .values = {0}, .op = WordOp::bit_or});
  } else {
    send_request(step.request);
    job().sent();
  }

  const auto* read = std::get_if<wire::Read>(&step.request);
  if (read != nullptr && read->area == Area::word) {
    last_word_read_ = *read;
  }
  in_doubt_ = step.role == Step::Role::change && response_.state() != ResponseSwitch::on;
}

void MemoryLinkSession::send_request(const wire::Request& request) {
  owed_bytes_ = transmit(request);
  deadline_ = line().deadline_for(owed_bytes_) + options_.link.gap;
}

void MemoryLinkSession::send_fence() {
  const int read_end = last_word_read_.first + last_word_read_.count;
  if (next_fence_ >= last_word_read_.first && next_fence_ < read_end) {
    next_fence_ = read_end % word_count(options_.model);
  }
  fence_ = next_fence_;
  next_fence_ = (next_fence_ + 1) % word_count(options_.model);
  ++line().counters().fences;

  const std::size_t bytes = transmit(wire::Read{.first = *fence_});
  if (attempt_ && deadline_) {
    // The try keeps its deadline, or noise could stretch it.
    *deadline_ += line().wire_time(bytes);
  } else {
    deadline_ = line().deadline_for(std::exchange(owed_bytes_, 0) + bytes);
  }
}

// Returns the most bytes that the request and its reply take.
std::size_t MemoryLinkSession::transmit(const wire::Request& request) {
  // With a damaged mode digit, a short `RS` would take its checksum for a count, and the surplus
  // replies could pass for the next read's.
  const auto* read = std::get_if<wire::Read>(&request);
  const wire::Form form{.checksum = options_.checksum,
                        .short_form = read == nullptr || read->area != Area::string};
  const wire::Frame frame = wire::encode_request(request, dialect_, form);
  line().send(frame.bytes());
  echoes_.sent(frame.bytes());
  waiting_ = jobs().empty() ? std::nullopt : std::optional{jobs().front().ticket};
  return frame.size + wire::max_reply_size(request, dialect_.strings);
}

void MemoryLinkSession::on_bytes(std::string_view bytes) {
  last_byte_ = line().now();
  while (const std::optional<wire::Piece> piece = reader_.next(bytes)) {
    on_piece(*piece);
  }
}

void MemoryLinkSession::on_piece(const wire::Piece& piece) {
  if (echoes_.is_echo(piece.bytes)) {
    symptoms_.echo = true;
    line().note("echo of our own frame");
    return;
  }
  if (attempt_) {
    attempt_->stop_came_last = false;
  }
  std::error_code error;
  std::optional<wire::Message> message = wire::decode_message(piece.bytes, dialect_, error);
  if (!message) {
    on_damage(piece.bytes);
    return;
  }

  line().received(piece.bytes);
  device_heard();
  if (std::exchange(was_cut_off_, false)) {
    events().mark_lost();
  }
  recovery_.sound_frame();
  symptoms_.sound_frame = true;

  if (std::optional<Event> event = as_event(*message)) {
    on_notification(std::move(*event), piece.bytes);
  } else if (const auto* refusal = std::get_if<wire::Refusal>(&*message)) {
    on_refusal(static_cast<TerminalError>(refusal->code));
  } else {
    on_reply(*message);
  }
}

void MemoryLinkSession::on_damage(std::string_view bytes) {
  line().damaged(bytes);
  events().mark_lost();
  recovery_.damaged(bytes);
  on_unexpected();
}

void MemoryLinkSession::on_unexpected() {
  in_doubt_ = true;
  symptoms_.damage = true;
  if (attempt_) {
    attempt_->damaged = true;
  }
}

void MemoryLinkSession::on_notification(Event event, std::string_view frame) {
  switch (recovery_.judge(frame, is_suspect(event))) {
    case Recovery::Verdict::deliver:
      if (attempt_ && may_report_stop(event)) {
        attempt_->stop_came_last = true;
      }
      events().push(std::move(event));
      break;
    case Recovery::Verdict::drop_unsure:
      events().mark_lost();
      [[fallthrough]];
    case Recovery::Verdict::drop:
      line().note("dropped a repeat");
      break;
    case Recovery::Verdict::unconfirmed:
      on_damage(frame);
      break;
  }
}

void MemoryLinkSession::on_refusal(TerminalError refusal) {
  in_doubt_ = true;
  if (refusal == TerminalError::nothing_to_repeat && !attempt_) {
    recovery_.nothing_to_repeat();
    return;
  }
  symptoms_.refusal = refusal;
  if (attempt_) {
    attempt_->refusal = refusal;
    ++attempt_->refusals;
  }
}

void MemoryLinkSession::on_reply(const wire::Message& message) {
  const auto* data = std::get_if<wire::Data>(&message);
  if (data != nullptr && data->area == Area::word && data->first == fence_ &&
      data->values.size() == 1) {
    on_fence_answered();
    return;
  }

  // A late acknowledgement is still proof, but late data is read again.
  const auto* ack = std::get_if<wire::Ack>(&message);
  if (!attempt_ || (attempt_->timed_out && ack == nullptr)) {
    in_doubt_ = true;
    return;
  }

  const bool probe_passed = attempt_->probe && ack != nullptr && *ack == wire::Ack::write_words;
  switch (probe_passed ? Job::Progress::step_done : job().accept(message)) {
    case Job::Progress::unconfirmed:
      attempt_->wants_second_copy = true;
      [[fallthrough]];
    case Job::Progress::unrelated:
      on_unexpected();
      break;
    case Job::Progress::part:
      break;
    case Job::Progress::mismatch:
      drop(jobs().begin(), job().mismatch());
      break;
    case Job::Progress::step_done:
      const bool probe = attempt_->probe;
      if (job().step().role == Step::Role::change) {
        response_.acknowledged();
      }
      end_attempt();
      if (!probe) {
        complete_step();
      }
      break;
  }
}

void MemoryLinkSession::end_attempt() {
  attempt_.reset();
  owed_bytes_ = 0;
  symptoms_ = {};
  if (!fence_) {
    deadline_.reset();
    line().answered();
  }
}

void MemoryLinkSession::on_fence_answered() {
  const std::optional<Attempt> attempt = attempt_;
  fence_.reset();
  in_doubt_ = false;
  recovery_.fence_answered();
  end_attempt();
  if (attempt) {
    settle(*attempt);
  }
  symptoms_.sound_frame = true;
}

// The fence is back, and the attempt's own reply is not.
void MemoryLinkSession::settle(const Attempt& attempt) {
  const auto cause = [&] {
    return diagnose({.sound_frame = true, .damage = attempt.damaged, .refusal = attempt.refusal},
                    options_.serial);
  };
  switch (weigh(attempt, job(), response_.state())) {
    case Finding::unacknowledged:
      // The first silence settles nothing, and so the write goes out again.
      response_.passed_in_silence();
      if (response_.state() == ResponseSwitch::off && !attempt.probe) {
        complete_step();
      }
      break;
    case Finding::unknown:
      drop(jobs().begin(), outcome_unknown(cause()));
      break;
    case Finding::small_table:
      complete_step();
      break;
    case Finding::refused:
      drop(jobs().begin(), cause());
      break;
    case Finding::failed:
      fail_try(cause());
      break;
    case Finding::send_again:
      break;
  }
}

void MemoryLinkSession::on_timeout() {
  const bool fence_unanswered = std::exchange(fence_, std::nullopt).has_value();
  Symptoms symptoms = std::exchange(symptoms_, {});
  symptoms.damage = symptoms.damage || reader_.busy();
  deadline_.reset();
  in_doubt_ = true;
  line().timed_out();
  recovery_.timed_out();
  was_cut_off_ = link_up();
  if (jobs().empty() || jobs().front().ticket != waiting_) {
    return;
  }

  const bool last_try = job().failures() >= options_.link.retries;
  if (attempt_) {
    // With Response off, `MC` shows only in that the terminal reports a stop and stays silent.
    const bool stopped = attempt_->stop_came_last && !attempt_->refusal && fence_unanswered;
    if (job().enters_transmit_mode() && response_.state() == ResponseSwitch::off && stopped &&
        last_try) {
      end_attempt();
      complete_step();
      return;
    }
    attempt_->timed_out = true;
    if (job().step().role == Step::Role::change && response_.state() == ResponseSwitch::on) {
      response_.forget();
    }
  }
  fail_try(diagnose(symptoms, options_.serial));
  if (last_try && !symptoms.sound_frame && !symptoms.damage) {
    device_silent();
  }
}

void MemoryLinkSession::fail_try(const Error& cause) {
  if (job().failures() >= options_.link.retries) {
    drop(jobs().begin(), cause);
  } else {
    job().count_failure();
    line().retrying(cause.code().message());
  }
}

void MemoryLinkSession::complete_step() {
  job().complete_step();
  waiting_.reset();
  if (job().done()) {
    finish(jobs().begin(), job().succeed());
  } else if (job().is_read()) {
    give_way(jobs().begin());
  }
}

}  // namespace ptlink::session
