#include "reliability/witness.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "support/frames.hpp"

namespace ptlink::test {
namespace {

bool has_right_sum(std::string_view frame) {
  return frame.size() > 4 && frame == summed(frame.substr(1, frame.size() - 4));
}

std::optional<Event> event_in(const wire::Message& message) {
  return std::visit(
      []<typename Content>(const Content& content) {
        std::optional<Event> event;
        if constexpr (std::is_constructible_v<Event, Content>) {
          event = content;
        }
        return event;
      },
      message);
}

}  // namespace

Witness::Witness(const sim::TerminalOptions& terminal, sim::LineOptions line,
                 CommandModel& commands, EventModel& events, Counts& counts,
                 std::function<void(const Items&)> after_read)
    : commands_{commands},
      events_{events},
      counts_{counts},
      after_read_{std::move(after_read)},
      dialect_{.model = terminal.model, .strings = terminal.strings},
      has_ping_{!terminal.quirks.fewer_commands && terminal.model != Model::ns},
      faults_{line.faults},
      terminal_{terminal},
      line_{*this, observed(std::move(line))} {}

sim::LineOptions Witness::observed(sim::LineOptions options) {
  options.observer = [this, other = std::move(options.observer)](const sim::Passage& passage) {
    if (other) {
      other(passage);
    }
    counts_.add(Count::frames, passage.sent.empty() ? 0 : 1);
    counts_.add(Count::faults, passage.fault ? 1 : 0);
    if (passage.direction == sim::Direction::to_device) {
      leaves_host(passage);
    } else {
      leaves_terminal(passage);
    }
  };
  return options;
}

void Witness::mend_line() {
  faults_ = {};
  line_.set_faults(faults_);
}

void Witness::send_unknown_frame() {
  send(summed("SD0010011234"), sim::Output::Kind::notification);
}

void Witness::leaves_host(const sim::Passage& passage) {
  std::error_code error;
  const auto request = wire::decode_request(passage.sent, dialect_, error);
  if (!request || !has_right_sum(passage.sent)) {
    counts_.broken(Count::broken_frame, escape_bytes(passage.sent));
  }
  outbound_bytes_ += passage.delivered.size();
  outbound_.push_back({.frame = commands_.sent(request.value_or(wire::Control::ping)),
                       .sent = std::string{passage.sent},
                       .fault = passage.fault,
                       .end = outbound_bytes_});
  if (faults_.echo) {
    inbound_.push_back({.sent = std::string{passage.sent}, .rest = std::string{passage.sent}});
  }
}

void Witness::receive(std::string_view bytes, sim::Time now) {
  // What has left the line without coming here was lost on it.
  const std::size_t end = outbound_bytes_ - line_.unsent();
  while (outbound_.front().end < end) {
    outbound_.pop_front();
  }
  while (!bytes.empty()) {
    const std::size_t size = std::min(bytes.find_first_of("\x1B\r"), bytes.size() - 1) + 1;
    feed(bytes.substr(0, size), now);
    bytes.remove_prefix(size);
  }
}

// `bytes` has no ESC or CR but at its end.
void Witness::feed(std::string_view bytes, sim::Time now) {
  const bool inside_frame = terminal_.deadline().has_value();
  terminal_.receive(bytes, now);
  const bool refused = forward(at_terminal_.frame);
  if (bytes.ends_with('\x1B')) {
    at_terminal_ = outbound_.front();
    terminal_frame_ = "\x1B";
  } else if (inside_frame) {
    terminal_frame_ += bytes;
    if (bytes.ends_with('\r') && !refused) {
      ran(terminal_frame_);
    }
  }
}

void Witness::ran(std::string_view frame) {
  std::error_code error;
  const wire::Request request = wire::decode_request(frame, dialect_, error).value();
  const bool running = terminal_.mode() == sim::Mode::run;
  if (!running && request == wire::Request{wire::Control::ping}) {
    return;
  }
  const Items changes = changes_of(request);
  if (frame != at_terminal_.sent && !changes.empty()) {
    at_terminal_.frame->forged = true;
    // A host can pad its values so that one flipped bit never turns the sum into data. Text of a
    // fixed length leaves it no such choice.
    if (at_terminal_.fault == sim::Fault::corrupt_byte && !has_right_sum(frame) &&
        !std::holds_alternative<wire::WriteText>(request)) {
      counts_.broken(Count::false_success, "the terminal ran " + escape_bytes(frame));
    } else {
      counts_.add(Count::forged_command);
    }
  }
  commands_.ran(*at_terminal_.frame, changes);
  const Items held = holdings_of(terminal_, request);
  commands_.answered(*at_terminal_.frame, held);
  // A word may stand in for the ping, but only on a terminal that is in RUN or has no ping.
  const auto* read = std::get_if<wire::Read>(&request);
  if (read != nullptr && read->area == Area::word && (running || !has_ping_)) {
    commands_.answered(*at_terminal_.frame, {{.space = Space::ping}});
  }
  after_read_(held);
}

bool Witness::forward(const std::shared_ptr<SentFrame>& cause) {
  bool refused = false;
  for (const sim::Output& output : terminal_.take_output()) {
    send(output.bytes, output.kind);
    Inbound inbound{.sent = output.bytes};
    if (output.kind == sim::Output::Kind::notification) {
      inbound.notification = events_.sent(event_in(message_in(output.bytes).value()).value());
    } else if (output.bytes.substr(1, 2) == "ER") {
      refused = true;
      inbound.objects_to = cause;
    } else {
      continue;
    }
    if (line_.connected()) {
      unsent_.push_back(std::move(inbound));
    }
  }
  return refused;
}

void Witness::leaves_terminal(const sim::Passage& passage) {
  Inbound inbound{.sent = std::string{passage.sent}};
  if (!unsent_.empty() && unsent_.front().sent == passage.sent) {
    inbound = std::move(unsent_.front());
    unsent_.pop_front();
  }
  inbound.rest = passage.delivered;
  if (!inbound.rest.empty()) {
    inbound_.push_back(std::move(inbound));
  } else if (inbound.notification) {
    events_.vanished(*inbound.notification);
  }
}

// If the witness lost track of the bytes, it would take every frame for one that the line had
// changed, and no later fault would count against the session.
Witness::Inbound& Witness::take_inbound(char byte) {
  Inbound& source = inbound_.at(0);
  if (!source.rest.starts_with(byte)) {
    throw std::logic_error{"the witness has lost track of the line"};
  }
  source.rest.erase(0, 1);
  return source;
}

void Witness::host_receives(std::string_view bytes) {
  for (const char byte : bytes) {
    Inbound& source = take_inbound(byte);
    source.heard = true;
    if (source.objects_to) {
      source.objects_to->objection_heard = true;
    }
    if (byte == '\x1B' || host_frame_.size() > wire::max_frame_size) {
      host_frame_.clear();
    }
    host_frame_ += byte;
    if (byte == '\r') {
      host_receives_frame(source);
      host_frame_.clear();
    }
    if (source.rest.empty()) {
      inbound_.pop_front();
    }
  }
}

void Witness::host_misses(std::string_view bytes) {
  for (const char byte : bytes) {
    const Inbound& source = take_inbound(byte);
    if (!source.rest.empty()) {
      continue;
    }
    if (source.notification && !source.heard) {
      events_.missed(*source.notification);
    }
    inbound_.pop_front();
  }
}

void Witness::host_receives_frame(const Inbound& source) {
  const std::optional<wire::Message> message =
      has_right_sum(host_frame_) ? message_in(host_frame_) : std::nullopt;
  if (!message) {
    return;
  }
  // A NUL added by the line keeps the sum right. The host can see it and ask again, so a wrong
  // value from such a frame counts as a broken guarantee, not as a limit of the checksum.
  if (std::ranges::count(host_frame_, '\0') > std::ranges::count(source.sent, '\0')) {
    note_padding(*message, source);
    return;
  }
  if (host_frame_ == source.sent) {
    const auto* ack = std::get_if<wire::Ack>(&*message);
    if (ack != nullptr && *ack != wire::Ack::ping) {
      commands_.acknowledgement_heard();
    }
    return;
  }

  commands_.forged_reply(claims_of(*message));
  if (const std::optional<Event> event = event_in(*message)) {
    events_.forged(*event);
  }
  if (source.notification) {
    events_.disguised(*source.notification);
  } else if (const std::optional<wire::Message> original = message_in(source.sent)) {
    // The line changed a repeat, so the host cannot tell that the next sound one is a repeat too.
    if (const std::optional<Event> repeat = event_in(*original)) {
      events_.forged(*repeat);
    }
  }
}

void Witness::note_padding(const wire::Message& message, const Inbound& source) {
  const std::optional<wire::Message> sent = message_in(source.sent);
  const auto* arrived = std::get_if<StringEvent>(&message);
  const auto* original = sent ? std::get_if<StringEvent>(&*sent) : nullptr;
  if (arrived != nullptr && original != nullptr && arrived->entry == original->entry &&
      arrived->text == original->text) {
    events_.padded(*arrived, *original);
  }
}

void Witness::lose_inbound(bool noticed) {
  for (const Inbound& inbound : std::exchange(inbound_, {})) {
    if (!noticed && inbound.notification && !inbound.heard) {
      events_.vanished(*inbound.notification);
    }
  }
}

std::optional<wire::Message> Witness::message_in(std::string_view frame) const {
  std::error_code error;
  return wire::decode_message(frame, dialect_, error);
}

void Witness::advance(sim::Time now) {
  terminal_.advance(now);
  forward(at_terminal_.frame);  // An NS refuses a frame that stops half way.
}

std::optional<sim::Time> Witness::deadline() const {
  return terminal_.deadline();
}

void Witness::power_cycle(sim::Time now) {
  terminal_.power_cycle(now);
  on_from_ = now + faults_.outage;
  lose_inbound(false);
}

bool Witness::ends_frame(std::string_view bytes) const {
  return terminal_.ends_frame(bytes);
}

void Witness::line_error() {
  terminal_.line_error();
  forward();
}

void Witness::notify() {
  terminal_.notify();
  forward();
}

}  // namespace ptlink::test
