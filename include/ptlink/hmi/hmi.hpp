#pragma once

#include <chrono>
#include <optional>
#include <string_view>
#include <system_error>
#include <vector>

#include <ptlink/hmi/basic_hmi.hpp>

namespace ptlink {

/// Runs a panel from its tags, on a thread of its own. `BasicHmi` documents the other members. This
/// header does not include Asio.
class Hmi : public BasicHmi {
 public:
  /// Returns at once, and goes on to open `port`: a device ("/dev/ttyUSB0", "COM3") or a serial
  /// device server ("tcp://host:4001"). It need not exist yet. Throws `Error` for a bad tag, option
  /// or port name.
  Hmi(std::string_view port, std::vector<Tag> tags, const HmiOptions& options = {});

  /// The same, but a failure sets `error` and leaves it closed, with no tags.
  Hmi(std::string_view port, std::vector<Tag> tags, const HmiOptions& options,
      std::error_code& error);

  /// Takes the oldest change, waiting up to `timeout` for one. After `close`, the changes still
  /// queued come first; then it fails with `Errc::closed`.
  std::optional<HmiChange> next_change(std::chrono::milliseconds timeout);
  std::optional<HmiChange> next_change(std::chrono::milliseconds timeout, std::error_code& error);

  /// Waits until the link is up, the inputs are read and the terminal has confirmed all that was
  /// set before this call. Fails if it refuses a tag, or with the link's error or `Errc::no_answer`
  /// once `timeout` has passed. What is pending stays so.
  void sync(std::chrono::milliseconds timeout);
  void sync(std::chrono::milliseconds timeout, std::error_code& error);

  /// Gives pending values up to a second unless the link is down, lets go of the buttons and
  /// releases the port. The destructor does the same. Setting a value then fails with
  /// `Errc::closed`.
  void close();
};

}  // namespace ptlink
