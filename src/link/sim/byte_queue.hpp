#pragma once

#include <chrono>
#include <cstddef>
#include <deque>
#include <optional>
#include <string>
#include <string_view>

#include <ptlink/protocol/serial_settings.hpp>
#include <ptlink/sim/device.hpp>
#include <ptlink/sim/faults.hpp>

namespace ptlink::sim {

/// One direction of a line: a queue of bytes that knows when they arrive.
class ByteQueue {
 public:
  /// Bytes that arrive together, or else the moment at which a fault acts on the far end.
  struct Arrival {
    Time time{};
    std::string bytes{};
    std::optional<Fault> fault{};
  };

  ByteQueue(const SerialSettings& serial, bool paced);

  /// These three queue behind whatever is on its way, and start no earlier than `now`.
  void carry(std::string_view bytes, Time now);
  void pause(std::chrono::nanoseconds length, Time now);
  void mark(Fault fault, Time now);

  [[nodiscard]] std::optional<Time> next_time() const;
  /// There must be a next.
  Arrival take_next();

  /// Loses what has not arrived before `now`.
  void cut(Time now);

  /// The bytes on their way.
  [[nodiscard]] std::size_t size() const noexcept { return size_; }

 private:
  SerialSettings serial_;
  bool paced_;
  std::size_t slice_size_;
  std::deque<Arrival> arrivals_;
  std::size_t size_ = 0;
  Time free_from_ = Time::min();
};

}  // namespace ptlink::sim
