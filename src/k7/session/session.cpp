#include "k7/session/session.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "k7/codec/frame.hpp"

namespace ptlink::k7 {

using session::TimePoint;

Session::Session(const Options& options, std::uint32_t seed)
    : session::Session<detail::K7Dedicated, StationJob>{options.serial, options.link},
      options_{options},
      seed_{seed} {}

StationJob Session::plan(AnyCommand command) {
  StationJob job{std::move(command), options_};
  turns_.job_added(job.station());
  if (const std::optional<Address> address = job.address()) {
    station(job.station()).address = address;
  }
  return job;
}

StationJob::Outcome Session::abandon(StationJob& job, const Error& cause) {
  if (flight_ && flight_->entry && &(*flight_->entry)->job == &job) {
    flight_->entry.reset();
  }
  turns_.job_removed(job.station());
  return job.fail(cause);
}

std::optional<AnyCommand> Session::heartbeat_request() const {
  const std::optional<int> number = turns_.likeliest_to_answer();
  if (!number) {
    return std::nullopt;
  }
  // Not every PLC has `RST`, so it is used only where the program has used nothing else.
  const auto known = stations_.find(*number);
  if (known != stations_.end() && known->second.address) {
    return Read{.station = *number, .first = *known->second.address};
  }
  return ReadStatus{.station = *number};
}

void Session::on_closed() {
  flight_.reset();
  for (auto& [number, known] : stations_) {
    known.order.port_reopened();
    known.monitors = {};
  }
}

void Session::advance() {
  const TimePoint now = line().now();
  if (flight_ &&
      (flight_->garbled ? now >= flight_->deadline : line().has_passed(flight_->deadline))) {
    on_deadline();
  }
  if (flight_ || now < line().ready_at()) {
    return;
  }
  if (const std::optional<int> number = turns_.take(now)) {
    launch(prepare(std::ranges::find(jobs(), *number,
                                     [](const Entry& entry) { return entry.job.station(); })));
  }
}

std::optional<TimePoint> Session::next_deadline() const {
  if (flight_) {
    return flight_->deadline;
  }
  const std::optional<TimePoint> turn = turns_.next_turn();
  return turn ? std::optional{std::max(*turn, line().ready_at())} : std::nullopt;
}

Session::Flight Session::prepare(Jobs::iterator entry) {
  const StationJob& job = entry->job;
  Flight flight{
      .station = job.station(), .request = job.part(), .monitor = job.monitor(), .entry = entry};
  if (flight.monitor) {
    flight.request = registration(*flight.monitor, job.part());
    if (registered(flight) == flight.request.body) {
      flight.request = execution(*flight.monitor, job.part());
    } else {
      flight.purpose = Purpose::registration;
    }
  }
  Station& known = station(flight.station);
  const Address address = job.address().value_or(known.address.value_or(Address{}));
  if (auto fence = known.order.fence_before(flight.request, address)) {
    return {.station = flight.station,
            .purpose = Purpose::fence,
            .request = std::move(*fence),
            .entry = entry};
  }
  return flight;
}

void Session::launch(Flight flight) {
  station(flight.station).order.sent(flight.request);
  if (flight.purpose == Purpose::fence) {
    ++line().counters().fences;
  } else {
    (*flight.entry)->job.sent();
  }
  if (flight.purpose == Purpose::registration) {
    registered(flight).clear();
  }

  const std::string frame = encode({.station = flight.station,
                                    .opcode = flight.request.opcode,
                                    .body = flight.request.body,
                                    .checksum = options_.checksum});
  line().send(frame);
  line().expect_answer(max_reply_size(flight.request));
  flight.started = line().now();
  flight.deadline = line().deadline_for(std::exchange(owed_bytes_, 0) + frame.size() +
                                        max_reply_size(flight.request));
  flight_ = std::move(flight);
}

void Session::on_bytes(std::string_view bytes) {
  while (const std::optional<wire::Piece> piece = reader_.next(bytes)) {
    on_piece(*piece);
  }
}

void Session::on_piece(const wire::Piece& piece) {
  const std::optional<Message> message = decode(piece.bytes);
  // Damage to the command's case can make a frame seem to need no BCC.
  if (!message || message->checksum != options_.checksum) {
    on_damage(piece.bytes);
    return;
  }
  if (message->kind == Message::Kind::request) {
    line().note("echo of a request");
    if (flight_) {
      flight_->symptoms.echo = true;
    }
    return;
  }

  line().received(piece.bytes);
  device_heard();
  if (const auto known = stations_.find(message->station); known != stations_.end()) {
    known->second.order.heard(*message);
  }
  // Nothing older has a request's opcode, but something older may have a fence's.
  const bool answers = is_awaited(*message) &&
                       (flight_->purpose != Purpose::fence || fits(*message, flight_->request));
  if (!flight_ || answers) {
    line().release_port();
  }
  if (answers) {
    on_reply(*message);
    return;
  }
  line().note("dropped a reply that nothing awaits");
  if (flight_ && flight_->station == message->station) {
    flight_->symptoms.sound_frame = true;
  }
}

void Session::on_damage(std::string_view bytes) {
  line().damaged(bytes);
  if (!flight_) {
    return;
  }
  flight_->symptoms.damage = true;
  // If this was the reply, wait only for what damage may have cut off it, not for the timeout.
  if (const auto message = decode_unchecked(bytes); message && is_awaited(*message)) {
    const std::size_t expected = max_reply_size(flight_->request);
    const std::size_t missing = expected - std::min(expected, bytes.size());
    flight_->garbled = true;
    flight_->deadline = std::min(flight_->deadline, line().now() + line().wire_time(missing));
  }
}

bool Session::is_awaited(const Message& message) const {
  return flight_ && message.kind != Message::Kind::request && message.station == flight_->station &&
         message.opcode == flight_->request.opcode;
}

void Session::on_reply(const Message& reply) {
  const Flight flight = land();
  const bool refused = reply.kind == Message::Kind::nak;
  if (flight.purpose == Purpose::fence) {
    station(flight.station).order.fence_ended(reply);
    if (flight.entry) {
      (*flight.entry)->job.tries().fenced = true;
    }
    return;
  }

  const auto values = refused ? std::nullopt : decode_values(flight.request, reply.body);
  if (values) {
    on_ack(flight, *values);
    return;
  }
  if (flight.monitor) {
    registered(flight).clear();
  }
  if (refused) {
    // This may be the answer to a damaged frame, with ours still to come.
    station(flight.station).order.sent(flight.request);
  }
  if (flight.entry && refused) {
    on_nak(flight, nak_code_in(reply));
  } else if (flight.entry) {
    fail_try(*flight.entry, {Errc::damaged_reply,
                             "the reply does not fit the request; check that the PLC is a K7 or "
                             "MASTER-K, and the line for noise"});
  }
}

Session::Flight Session::land() {
  line().answered();
  turns_.answered(flight_->station);
  return *std::exchange(flight_, std::nullopt);
}

void Session::on_ack(const Flight& flight, const Values& values) {
  if (flight.purpose == Purpose::registration) {
    registered(flight) = flight.request.body;
  }
  if (!flight.entry) {
    return;
  }

  const auto entry = *flight.entry;
  if (flight.purpose == Purpose::registration) {
    entry->job.tries().registered = true;
    return;
  }
  entry->job.complete_part(values);
  if (entry->job.done()) {
    turns_.job_removed(flight.station);
    finish(entry, entry->job.succeed());
  } else if (!entry->job.is_write()) {
    give_way(entry);
  }
}

void Session::on_nak(const Flight& flight, PlcError code) {
  const auto entry = *flight.entry;
  StationJob::Tries& tries = entry->job.tries();
  // Which code a K7 has for an empty monitor is unknown, so any will do.
  const bool ran_monitor = flight.purpose == Purpose::part && flight.monitor;
  if (ran_monitor && !tries.registered) {
    line().note("the PLC has forgotten the monitor");
    return;
  }
  const Error cause{code, make_error_code(code).message()};
  // A refusal that damage or a power cycle may have caused counts only when it comes again.
  const bool certain = has_known_meaning(code) && !ran_monitor;
  if (certain || std::exchange(tries.last_refusal, code) == code) {
    drop(entry, cause);
  } else {
    fail_try(entry, cause);
  }
}

void Session::on_deadline() {
  if (const std::optional<wire::Piece> rest = reader_.flush()) {
    on_damage(rest->bytes);
  }
  const Flight flight = flight_->garbled ? land() : *std::exchange(flight_, std::nullopt);
  if (!flight.garbled) {
    line().timed_out();
    turns_.timed_out(flight.station, flight.started, line().now());
    owed_bytes_ = max_reply_size(flight.request);
  }
  if (flight.purpose == Purpose::fence) {
    station(flight.station).order.fence_ended(std::nullopt);
  } else if (flight.monitor && !flight.garbled) {
    registered(flight).clear();  // Silence is how some PLCs say that they have forgotten it.
  }
  if (!flight.entry) {
    return;
  }
  const StationJob::Tries tries = (*flight.entry)->job.tries();
  const bool silence = !flight.symptoms.damage && !flight.symptoms.sound_frame && !tries.answered();
  fail_try(*flight.entry, explain_failure(flight));
  if (tries.failures >= options_.link.retries && turns_.all_silent() && silence) {
    device_silent();
  }
}

Error Session::explain_failure(const Flight& flight) const {
  const std::string settings = fmt::format("the line settings ({})", to_string(options_.serial));
  const auto error = [&flight](Errc code, const std::string& advice) {
    const bool is_fence = flight.purpose == Purpose::fence;
    return Error{code,
                 fmt::format("{} to {}{}; check {}", make_error_code(code).message(),
                             to_string(flight.request.opcode),
                             is_fence ? ", a read that goes ahead of the command" : "", advice)};
  };
  if (flight.symptoms.damage) {
    return session::with_advice(
        Errc::damaged_reply,
        settings + ", the cable and its shield, and that no two stations share a number");
  }
  if (flight.symptoms.sound_frame) {
    return error(Errc::no_answer, "the timeout, since replies to earlier requests came late");
  }
  if ((*flight.entry)->job.tries().answered()) {
    return error(Errc::no_answer, "that the PLC has this command, since it answers others");
  }
  if (flight.symptoms.echo) {
    return session::with_advice(Errc::echo,
                                "the station number, and for a loopback plug or a shorted cable");
  }
  return error(Errc::no_answer,
               "the station number, " + settings +
                   ", that the PLC's port is set to the dedicated protocol, and the cable");
}

void Session::fail_try(Jobs::iterator entry, const Error& cause) {
  StationJob::Tries& tries = entry->job.tries();
  if (tries.failures >= options_.link.retries) {
    drop(entry, cause);
  } else {
    ++tries.failures;
    tries.registered = false;
    tries.fenced = false;
    line().retrying(cause.code().message());
  }
}

Session::Station& Session::station(int number) {
  return stations_.try_emplace(number, Station{.order = ReplyOrder{seed_}}).first->second;
}

std::string& Session::registered(const Flight& flight) {
  return station(flight.station).monitors.at(static_cast<std::size_t>(*flight.monitor));
}

}  // namespace ptlink::k7
