// Feeds any bytes to the K7's frame reader, decoders and address parser, to the simulated PLC, and
// to a session that has commands pending.

#include <chrono>
#include <cstdint>
#include <utility>

#include <ptlink/k7/sim.hpp>

#include "fuzz/fuzz.hpp"
#include "k7/codec/fields.hpp"
#include "k7/session/session.hpp"

namespace ptlink::test {
namespace {

using k7::Message;

k7::Read choose_read(FuzzInput& input) {
  return {.station = input.below(2),
          .first = {.area = static_cast<k7::Area>(input.below(9)),
                    .width = static_cast<k7::Width>(input.below(3)),
                    .index = input.below(300)},
          .count = 1 + input.below(130)};
}

k7::AnyCommand choose_command(FuzzInput& input) {
  const k7::Read read = choose_read(input);
  switch (input.below(4)) {
    case 0:
      return read;
    case 1:
      return k7::Write{read.station, read.first, k7::Values(static_cast<std::size_t>(read.count))};
    case 2:
      return k7::Monitor{.number = input.below(k7::monitor_count), .read = read};
    default:
      return k7::ReadStatus{.station = read.station};
  }
}

void check_address(std::string_view text) {
  std::error_code error;
  const k7::Address address = k7::parse_address(text, error);
  require(error || k7::parse_address(to_string(address)) == address, "an address prints as itself");
}

void check_body(const k7::Read& read, std::string_view body) {
  const k7::PlannedRequest request = k7::next_request(read, 0);
  if (const auto values = k7::decode_values(request, body)) {
    require(std::ssize(*values) == request.items, "a reply has as many values as were asked for");
    require(k7::envelope_size + body.size() <= k7::max_reply_size(request), "replies are bounded");
  }
}

void check_stream(std::string_view bytes) {
  k7::FrameReader reader;
  while (const auto piece = reader.next(bytes)) {
    require(!piece->bytes.empty() && piece->bytes.size() <= k7::max_accepted_size,
            "pieces are bounded");
    if (const auto message = k7::decode(piece->bytes)) {
      require(piece->kind == wire::Piece::Kind::frame, "only frames decode");
      require(k7::decode(k7::encode(*message)) == message, "a message survives a round trip");
      require(k7::encode(*message).size() == piece->bytes.size(), "no byte of a frame is skipped");
    }
  }
}

std::string answers_of(sim::Plc& plc, std::string_view requests) {
  plc.receive(requests, {});
  std::string replies;
  for (const sim::Output& output : plc.take_output()) {
    require(k7::decode(output.bytes).has_value(), "the PLC's frames are sound");
    replies += output.bytes;
  }
  return replies;
}

/// Mostly the PLC's own answer, or one that has a sound envelope around any body.
std::string choose_reply(FuzzInput& input, sim::Plc& plc, const std::string& requests) {
  std::optional<Message> reply = k7::decode(requests);
  const int choice = input.below(4);
  if (!reply || choice == 0) {
    return answers_of(plc, requests);
  }
  reply->kind = choice == 1 ? Message::Kind::nak : Message::Kind::ack;
  reply->body = choice == 1 ? k7::hex_field(static_cast<std::size_t>(input.below(65536)), 2)
                            : std::string{input.chunk()};
  return k7::encode(*reply);
}

void check_session(FuzzInput& input, sim::Plc& plc) {
  k7::Session session{{.checksum = input.flag()}, static_cast<std::uint32_t>(input.below(10))};
  session::TimePoint now{};
  session.opened(now);
  std::uint64_t submitted = 0;
  while (!input.empty()) {
    switch (input.below(8)) {
      case 0:
        session.submit(detail::Ticket{++submitted}, choose_command(input), now);
        break;
      case 1:
        session.cancel(detail::Ticket{submitted}, detail::Cancellation::always, now);
        break;
      case 2:
        now = session.deadline().value_or(now);
        session.tick(now);
        break;
      case 3:
        session.received(input.chunk(), now);
        break;
      default:
        session.received(choose_reply(input, plc, std::exchange(session.line().output(), {})), now);
    }
    const auto deadline = session.deadline();
    require(!deadline || *deadline > now, "nothing that is due stays undone");
  }
  while (const auto deadline = session.deadline()) {
    session.tick(*deadline);
  }
  while (session.take_finished()) {
    --submitted;
  }
  require(submitted == 0, "every command ends, once");
}

}  // namespace

void fuzz(std::string_view bytes) {
  FuzzInput input{bytes};
  sim::Plc plc{{.stations = {0, 1}, .block_count = input.flag()}};
  switch (input.below(6)) {
    case 0:
      check_address(input.rest());
      break;
    case 1: {
      const k7::Read read = choose_read(input);
      check_body(read, input.rest());
      break;
    }
    case 2:
      check_stream(input.rest());
      break;
    case 3:
      // In an envelope, since the fuzzer would otherwise spend its time on that.
      while (!input.empty()) {
        answers_of(plc, std::string{"\x05"} + "00" + std::string{input.chunk()} + "\x04");
      }
      break;
    default:
      check_session(input, plc);
  }
}

}  // namespace ptlink::test
