#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>

#include "base/ascii.hpp"

namespace ptlink {
namespace {

constexpr int terminal_code_count = 100;

const char* describe(Errc cause) {
  switch (cause) {
    case Errc::invalid_argument:
      return "invalid argument";
    case Errc::out_of_range:
      return "address or count out of range";
    case Errc::not_supported:
      return "not supported by this model";
    case Errc::numeral_out_of_range:
      return "number does not fit its coding";
    case Errc::text_too_long:
      return "text is too long";
    case Errc::text_not_utf8:
      return "text is not valid UTF-8";
    case Errc::text_not_in_charset:
      return "text has a character outside the terminal's code page";
    case Errc::text_has_delimiter:
      return "text holds ESC or CR";
    case Errc::text_has_flow_control:
      return "text holds XON or XOFF";
    case Errc::text_not_7_bit:
      return "text needs 8 data bits";
    case Errc::port_in_use:
      return "port is in use by another program";
    case Errc::not_a_serial_port:
      return "not a serial port";
    case Errc::setting_refused:
      return "the port refused a line setting";
    case Errc::host_not_found:
      return "host not found";
    case Errc::link_lost:
      return "link lost";
    case Errc::output_stalled:
      return "the port does not send";
    case Errc::no_answer:
      return "no answer";
    case Errc::damaged_reply:
      return "no sound answer, only damaged or unrelated data";
    case Errc::echo:
      return "no answer but an echo of our own bytes";
    case Errc::bad_checksum:
      return "bad checksum";
    case Errc::malformed_frame:
      return "malformed frame";
    case Errc::queue_full:
      return "too many commands are waiting";
    case Errc::closed:
      return "the client is closed";
    case Errc::telnet_mode:
      return "the gateway speaks Telnet, which would change the byte 0xFF";
    case Errc::another_host:
      return "the acknowledgement may be meant for another host";
    case Errc::outcome_unknown:
      return "outcome unknown";
    case Errc::verify_failed:
      return "the data read back differs";
    case Errc::invalid_value:
      return "the device holds an invalid value";
    case Errc::wrong_model:
      return "the terminal is of another family than the model";
  }
  return "unknown error";
}

const char* describe(TerminalError cause) {
  switch (cause) {
    case TerminalError::unknown_command:
      return "unknown command";
    case TerminalError::wrong_length:
      return "wrong command length";
    case TerminalError::out_of_range:
      return "address out of range";
    case TerminalError::illegal_mode:
      return "illegal mode digit";
    case TerminalError::bad_format:
      return "bad format";
    case TerminalError::nothing_to_repeat:
      return "no notification to repeat";
    case TerminalError::checksum_mismatch:
      return "checksum mismatch";
    case TerminalError::line_error:
      return "parity, framing or overrun error";
    case TerminalError::byte_gap:
      return "too long a gap between two bytes";
  }
  return "undocumented code";
}

ErrorKind kind_of(Errc cause) {
  if (cause < Errc::port_in_use) {
    return ErrorKind::bad_input;
  }
  if (cause < Errc::outcome_unknown) {
    return ErrorKind::no_link;
  }
  return cause == Errc::outcome_unknown ? ErrorKind::outcome_unknown : ErrorKind::refused;
}

class LocalCategory final : public std::error_category {
 public:
  const char* name() const noexcept override { return "ptlink"; }

  std::string message(int value) const override { return describe(static_cast<Errc>(value)); }

  std::error_condition default_error_condition(int value) const noexcept override {
    switch (static_cast<Errc>(value)) {
      case Errc::invalid_argument:
        return std::errc::invalid_argument;
      case Errc::port_in_use:
        return std::errc::device_or_resource_busy;
      case Errc::no_answer:
        return std::errc::timed_out;
      case Errc::closed:
        return std::errc::operation_canceled;
      default:
        return {value, *this};
    }
  }
};

class TerminalCategory final : public std::error_category {
 public:
  const char* name() const noexcept override { return "ptlink.terminal"; }

  std::string message(int value) const override {
    const std::string digits = value >= ascii::first_lettered_code
                                   ? fmt::format("{:02X}", value - ascii::first_lettered_code)
                                   : fmt::format("{:02}", value % terminal_code_count);
    return fmt::format("the terminal answered ER {} ({})", digits,
                       describe(static_cast<TerminalError>(value)));
  }

  std::error_condition default_error_condition(int /*value*/) const noexcept override {
    return ErrorKind::refused;
  }
};

// A device's category declares its kind through `default_error_condition`. Whatever declares none
// comes from the operating system.
class KindCategory final : public std::error_category {
 public:
  const char* name() const noexcept override { return "ptlink.kind"; }

  std::string message(int value) const override {
    switch (static_cast<ErrorKind>(value)) {
      case ErrorKind::refused:
        return "refused";
      case ErrorKind::bad_input:
        return "bad input";
      case ErrorKind::no_link:
        return "no link";
      case ErrorKind::outcome_unknown:
        return "outcome unknown";
    }
    return "unknown kind";
  }

  using std::error_category::equivalent;
  bool equivalent(const std::error_code& code, int value) const noexcept override {
    if (!code) {
      return false;
    }
    const auto kind = static_cast<ErrorKind>(value);
    if (code.category() == local_category()) {
      return kind == kind_of(static_cast<Errc>(code.value()));
    }
    const std::error_condition declared = code.default_error_condition();
    return declared.category() == *this ? declared.value() == value : kind == ErrorKind::no_link;
  }
};

}  // namespace

const std::error_category& local_category() noexcept {
  static const LocalCategory category;
  return category;
}

const std::error_category& terminal_category() noexcept {
  static const TerminalCategory category;
  return category;
}

std::error_code make_error_code(Errc cause) noexcept {
  return {static_cast<int>(cause), local_category()};
}

std::error_code make_error_code(TerminalError cause) noexcept {
  const int code = static_cast<int>(cause);
  return {code == 0 ? terminal_code_count : code, terminal_category()};
}

std::error_condition make_error_condition(ErrorKind kind) noexcept {
  static const KindCategory category;
  return {static_cast<int>(kind), category};
}

Error::Error(std::error_code code, const std::string& message, int confirmed)
    : std::system_error{code}, message_{message}, confirmed_{confirmed} {}

const char* Error::what() const noexcept {
  return message_.what();
}

}  // namespace ptlink
