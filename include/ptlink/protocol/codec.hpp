#pragma once

// Frames to messages and back. These functions do no I/O, and any thread may call them.

#include <optional>
#include <string>
#include <string_view>
#include <system_error>

#include <ptlink/protocol/frame.hpp>
#include <ptlink/protocol/messages.hpp>
#include <ptlink/protocol/model.hpp>
#include <ptlink/protocol/text.hpp>

namespace ptlink::wire {

/// What both ends must agree on.
struct Dialect {
  Model model = Model::nt31;
  Charset charset = Charset::latin1;
  StringCoding strings = StringCoding::raw;
};

/// How many leading zeros the values of a request get.
enum class Digits {
  /// The fewest, but enough in the last value that the frame is illegal if damage to the mode digit
  /// makes the terminal read the checksum as data.
  guarded,
  fewest,
  full,
};

/// The choices that a host has in writing a request.
struct Form {
  bool checksum = true;
  bool short_form = true;  ///< Leave out a count of one where the command allows.
  Digits digits = Digits::guarded;
};

/// Encodes a host's frame. Throws `Error` if a field is outside the limits of a frame or the model,
/// or if text holds ESC or CR.
Frame encode_request(const Request& request, const Dialect& dialect = {}, const Form& form = {});

/// Encodes a terminal's frame. Throws like `encode_request`.
Frame encode_message(const Message& message, const Dialect& dialect = {});

/// Decodes a host's frame, from ESC to CR. On failure, `error` is the `TerminalError` that a
/// terminal would answer with.
std::optional<Request> decode_request(std::string_view frame, const Dialect& dialect,
                                      std::error_code& error);

/// Decodes a terminal's frame, from ESC to CR. Fails with `Errc::bad_checksum`, or with
/// `Errc::malformed_frame` if any field has the wrong characters, length or range.
std::optional<Message> decode_message(std::string_view frame, const Dialect& dialect,
                                      std::error_code& error);

}  // namespace ptlink::wire
