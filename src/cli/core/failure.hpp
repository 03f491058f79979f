#pragma once

#include <stdexcept>
#include <string>
#include <system_error>
#include <vector>

#include <ptlink/protocol/error.hpp>

namespace ptlink::cli {

/// What the process ends with.
enum class ExitStatus {
  done = 0,
  refused = 1,    ///< The device refused, data read back differs, or a result could not be stored.
  bad_input = 2,  ///< Nothing was sent.
  no_link = 3,
  outcome_unknown = 4,
  interrupted = 130,  ///< What shells report after Ctrl-C.
};

/// Ends a subcommand. The library's `Error` does so too, with the status of its kind.
class Failure : public std::runtime_error {
 public:
  /// An empty message prints nothing.
  Failure(ExitStatus status, const std::string& message)
      : std::runtime_error{message}, status_{status} {}

  [[nodiscard]] ExitStatus status() const noexcept { return status_; }

 private:
  ExitStatus status_;
};

/// Bad usage or input. Throw it only before anything is sent.
class BadInput : public Failure {
 public:
  explicit BadInput(const std::string& message) : Failure{ExitStatus::bad_input, message} {}
};

/// The status for an error of the library.
ExitStatus exit_status_of(std::error_code error);

/// An error of the library as the tool reports it, with `remark` on a further line.
Failure to_failure(const Error& error, const std::string& remark = {});

/// What standard error gets for a failure's message. Nothing if it is empty.
std::vector<std::string> failure_lines(const std::string& message);

}  // namespace ptlink::cli
