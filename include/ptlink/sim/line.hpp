#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include <ptlink/protocol/serial_settings.hpp>
#include <ptlink/sim/device.hpp>
#include <ptlink/sim/faults.hpp>

namespace ptlink::sim {

/// What the line does to one frame, told as the frame sets out. Noise has no `sent` bytes. The
/// views are valid during the call only. May gain fields at the end.
struct Passage {
  Direction direction = Direction::to_device;
  Time time{};
  std::string_view sent{};
  std::string_view delivered{};  ///< Unless an outage or a truncation then cuts them off.
  std::optional<Fault> fault{};
};

/// The options of a `Line`. May gain fields at the end.
struct LineOptions {
  /// With 7 data bits, every byte loses its top bit. Flow control is not modelled.
  SerialSettings serial{};
  /// Whether bytes take their wire time at those settings, or none.
  bool paced = false;
  Faults faults{};
  /// Sees every frame. It must neither throw nor call the line, its server or its device.
  std::function<void(const Passage&)> observer{};
};

/// A full-duplex serial line, from the host's end, with a device at the other. Bytes never overtake
/// each other. It does no I/O and reads no clock, so a test can run it on a fake one: call `read`
/// after `write`, after acting on the device, and at `deadline()`. Not thread-safe.
class Line {
 public:
  /// The most bytes that wait to travel to the device.
  static constexpr std::size_t capacity = std::size_t{1} << 16U;

  /// `device` must outlive the line. Throws `Error` if an option is invalid.
  explicit Line(Device& device, LineOptions options = {});
  ~Line();
  Line(const Line&) = delete;
  Line& operator=(const Line&) = delete;

  /// Sends the host's bytes. Returns how many it took: all, unless `capacity` is reached. Faults
  /// treat each piece of a frame that is written in pieces as a frame.
  std::size_t write(std::string_view bytes, Time now);

  /// Runs line and device up to `now`, and returns the bytes that have reached the host.
  std::string read(Time now);

  /// When `read` next has something to do, which may be now or earlier.
  [[nodiscard]] std::optional<Time> deadline() const;

  /// How many of the host's bytes have yet to reach the device.
  [[nodiscard]] std::size_t unsent() const;

  /// Drops those bytes, even in the middle of a frame.
  void discard_unsent(Time now);

  /// Makes `fault` strike once: the next frame that it applies to, after sparing `skip` of them.
  /// `direction` counts only for the faults that have a choice.
  void inject(Fault fault, Direction direction = Direction::to_host, int skip = 0);

  /// Replaces the faults, and starts afresh from their seed. Throws like `check`.
  void set_faults(const Faults& faults);

  /// Switches the device off and at once on again. What it had not yet sent is lost.
  void power_cycle(Time now);

  /// Takes the port away until `come_back`. All bytes on their way are lost, as are those that
  /// either end sends meanwhile.
  void hang_up(Time now);
  void come_back(Time now);

  /// False during a hang-up, when the host should be shown a lost port.
  [[nodiscard]] bool connected() const;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace ptlink::sim
