#include "cli/core/failure.hpp"

#include "base/strings.hpp"

namespace ptlink::cli {

ExitStatus exit_status_of(std::error_code error) {
  if (error == ErrorKind::refused) {
    return ExitStatus::refused;
  }
  if (error == ErrorKind::bad_input) {
    return ExitStatus::bad_input;
  }
  if (error == ErrorKind::outcome_unknown) {
    return ExitStatus::outcome_unknown;
  }
  // The tool cancels and closes only when it is interrupted.
  return error == std::errc::operation_canceled ? ExitStatus::interrupted : ExitStatus::no_link;
}

Failure to_failure(const Error& error, const std::string& remark) {
  const ExitStatus status = exit_status_of(error.code());
  const std::string message =
      status == ExitStatus::interrupted
          ? "interrupted; a command that was already sent may still have run"
          : error.what();
  return {status, remark.empty() ? message : message + '\n' + remark};
}

std::vector<std::string> failure_lines(const std::string& message) {
  if (message.empty()) {
    return {};
  }
  const std::string text = "ptlink: " + message;
  const std::vector<std::string_view> lines = split(text, '\n');
  return {lines.begin(), lines.end()};
}

}  // namespace ptlink::cli
