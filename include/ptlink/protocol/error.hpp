#pragma once

#include <stdexcept>
#include <string>
#include <system_error>

namespace ptlink {

/// Causes found on the host. May gain values; the numbers do not change.
///
/// Failures of the operating system keep their own codes, which compare equal to `std::errc`. A
/// cancelled operation ends with `std::errc::operation_canceled`.
enum class Errc {
  // Bad input: nothing was sent.
  invalid_argument = 1,   ///< A field of a command or an option makes no sense.
  out_of_range,           ///< An address or count lies outside the area.
  not_supported,          ///< The model lacks the function.
  numeral_out_of_range,   ///< The number does not fit its coding.
  text_too_long,          ///< The text does not fit the entry.
  text_not_utf8,          ///< The text is not valid UTF-8.
  text_not_in_charset,    ///< The terminal's code page lacks a character.
  text_has_delimiter,     ///< The text holds ESC or CR, which delimit frames.
  text_has_flow_control,  ///< The text holds XON or XOFF, and the line uses them.
  text_not_7_bit,         ///< The text holds a byte over 0x7F, and the line has 7 data bits.

  // The port and the line.
  port_in_use = 100,  ///< Another program holds the port. Equals `device_or_resource_busy`.
  not_a_serial_port,  ///< The path names something else.
  setting_refused,    ///< The driver did not take a line setting.
  host_not_found,     ///< The name of a `tcp://` host did not resolve.
  link_lost,          ///< The port went away, and is being reopened.
  output_stalled,     ///< The port does not send; flow control may be holding it.
  no_answer,          ///< Every try met silence. Equals `std::errc::timed_out`.
  damaged_reply,      ///< Bytes came back, but no try gave a sound reply.
  echo,               ///< Only our own bytes came back.
  bad_checksum,       ///< A frame's checksum is wrong.
  malformed_frame,    ///< A frame's fields break the grammar.
  queue_full,         ///< Too many commands are waiting; this one was not sent.
  closed,             ///< The client is closed. Equals `std::errc::operation_canceled`.
  telnet_mode,        ///< The gateway speaks Telnet, which would change a byte 0xFF in the text.
  another_host,       ///< Another host's replies arrive too, and hide how a write ended.

  // The result.
  outcome_unknown = 200,  ///< A command that must not run twice may or may not have run.
  verify_failed,          ///< What was read back differs from what was written.
  invalid_value,          ///< The device holds something that its coding forbids, such as bad BCD.
  wrong_model,            ///< An NS was taken for an NT, or the reverse. Nothing was written.
};

/// The terminal's `ER` codes. A code that is not listed is passed on with its number; `ER 00`
/// becomes 100, because an error code of zero means success. An NS's code with a letter, such as
/// `ER 0A`, becomes 256 plus its value.
enum class TerminalError {
  unknown_command = 1,
  wrong_length = 2,
  out_of_range = 3,
  illegal_mode = 4,
  bad_format = 5,
  nothing_to_repeat = 6,
  checksum_mismatch = 10,  ///< Also the answer to `EnterTransmitMode` on port B.
  line_error = 11,         ///< A parity, framing or overrun error at the terminal.
  byte_gap = 12,           ///< An NS waited too long for the next byte of a command.
};

/// What an error means for the caller, whatever its category: `code == ErrorKind::refused`.
/// Every error is of exactly one kind.
enum class ErrorKind {
  refused = 1,      ///< The device said no, or holds something other than it should.
  bad_input,        ///< Nothing was sent.
  no_link,          ///< No port or no answer. A write in flight may still have run.
  outcome_unknown,  ///< See `Errc::outcome_unknown`.
};

/// The category of `Errc`.
const std::error_category& local_category() noexcept;
/// The category of `TerminalError`.
const std::error_category& terminal_category() noexcept;

/// These let the enums convert to, and compare with, `std::error_code`.
std::error_code make_error_code(Errc cause) noexcept;
std::error_code make_error_code(TerminalError cause) noexcept;
std::error_condition make_error_condition(ErrorKind kind) noexcept;

/// What every throwing function of the library throws.
class Error : public std::system_error {
 public:
  Error(std::error_code code, const std::string& message, int confirmed = 0);

  /// The operation, the cause and what to check.
  [[nodiscard]] const char* what() const noexcept override;

  /// How many items of a failed write are known to be written; see `Written`.
  [[nodiscard]] int confirmed() const noexcept { return confirmed_; }

 private:
  std::runtime_error message_;  // Unlike a string, it copies without throwing.
  int confirmed_;
};

}  // namespace ptlink

template <>
struct std::is_error_code_enum<ptlink::Errc> : std::true_type {};
template <>
struct std::is_error_code_enum<ptlink::TerminalError> : std::true_type {};
template <>
struct std::is_error_condition_enum<ptlink::ErrorKind> : std::true_type {};
