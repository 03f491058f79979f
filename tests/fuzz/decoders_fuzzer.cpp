// The decoders either refuse a frame with a cause, or give something that survives a round trip.

#include <array>

#include <ptlink/protocol/codec.hpp>
#include <ptlink/protocol/error.hpp>

#include "fuzz/fuzz.hpp"
#include "memory_link/codec/field_reader.hpp"
#include "support/frames.hpp"

namespace ptlink::test {
namespace {

void try_as_request(std::string_view frame, const wire::Dialect& dialect) {
  std::error_code error;
  const std::optional<wire::Request> request = wire::decode_request(frame, dialect, error);
  require(request.has_value() != static_cast<bool>(error), "a request or else an error");
  if (!request) {
    require(error.category() == terminal_category(), "a bad request has an ER code");
    return;
  }
  const wire::Frame again = wire::encode_request(*request, dialect);
  require(wire::decode_request(again.bytes(), dialect, error) == request, "a request round-trips");
}

void try_as_message(std::string_view frame, const wire::Dialect& dialect) {
  std::error_code error;
  const std::optional<wire::Message> message = wire::decode_message(frame, dialect, error);
  require(message.has_value() != static_cast<bool>(error), "a message or else an error");
  if (wire::is_unlisted(frame, dialect.model)) {
    require(!message && dialect.model == Model::ns, "only an NS's unknown frames are skipped");
    require(frame == summed(frame.substr(1, frame.size() - 4)), "a skipped frame is sound");
  }
  if (message) {
    require(frame == summed(frame.substr(1, frame.size() - 4)), "a message has the right checksum");
    // The decoder takes the addresses of any model of the dialect, and the encoder only its own.
    const Model largest = dialect.model == Model::ns ? Model::ns : Model::nt31;
    const wire::Frame again =
        wire::encode_message(*message, {.model = largest, .strings = dialect.strings});
    require(wire::decode_message(again.bytes(), dialect, error) == message,
            "a message round-trips");
  }
}

void try_as_text(std::string_view bytes, Charset charset) {
  require(encode_text(decode_text(bytes, charset), charset) == bytes, "any bytes round-trip");
  std::error_code error;
  const std::string coded = encode_text(bytes, charset, error);
  require(error || decode_text(coded, charset) == bytes, "accepted text round-trips");
}

}  // namespace

void fuzz(std::string_view bytes) {
  FuzzInput input{bytes};
  constexpr std::array models{Model::nt31, Model::nt620, Model::ns};
  const wire::Dialect dialect{.model = models.at(static_cast<std::size_t>(input.below(3))),
                              .charset = input.flag() ? Charset::cp437 : Charset::latin1,
                              .strings = input.flag() ? StringCoding::hex : StringCoding::raw};
  const std::string_view body = input.rest();
  // A fuzzer would seldom find a checksum by itself.
  for (const std::string& frame : {std::string{body}, framed(body), summed(body)}) {
    try_as_request(frame, dialect);
    try_as_message(frame, dialect);
  }
  try_as_text(body, dialect.charset);
}

}  // namespace ptlink::test
