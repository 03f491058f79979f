#pragma once

#include <chrono>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ptlink::sim {

/// A moment on the real clock or on a test's fake one. It never goes backwards.
using Time = std::chrono::steady_clock::time_point;

/// One whole frame that a device sends.
struct Output {
  enum class Kind {
    reply,         ///< An answer, or the first frame of one.
    continuation,  ///< A further frame of the same answer.
    notification,  ///< Sent unasked.
  };

  std::string bytes{};
  Kind kind = Kind::reply;

  bool operator==(const Output&) const = default;
};

/// The far end of a serial line, in any protocol: bytes and time go in, and frames come out. It
/// does no I/O and reads no clock. Not thread-safe; see `Server::act`.
class Device {
 public:
  /// The most bytes of output that wait to be taken. Further frames are lost.
  static constexpr std::size_t max_output = std::size_t{1} << 20U;

  virtual ~Device() = default;

  /// Takes bytes from the host, in any chunking. The last of them arrived at `now`.
  virtual void receive(std::string_view bytes, Time now) = 0;

  /// Lets time pass. A `Line` calls it at `deadline()`, and whenever else it learns the time.
  virtual void advance(Time /*now*/) {}

  /// When the device next acts by itself. `advance` to that time must clear or postpone it.
  [[nodiscard]] virtual std::optional<Time> deadline() const { return std::nullopt; }

  /// Forgets what the real device forgets when it is switched off and on.
  virtual void power_cycle(Time now) = 0;

  /// Whether the last of `bytes`, which the host sent since its previous frame, ends a frame. Asked
  /// after every byte, so that faults can strike whole frames.
  [[nodiscard]] virtual bool ends_frame(std::string_view bytes) const = 0;

  /// Reacts to a parity or framing error between frames, for `Fault::stray_error`.
  virtual void line_error() {}

  /// Sends some harmless notification if the protocol has any, for the faults that need one.
  virtual void notify() {}

  /// Hands over the frames sent since the last call, oldest first.
  std::vector<Output> take_output();

 protected:
  /// Queues a frame for the host.
  void send(std::string_view frame, Output::Kind kind = Output::Kind::reply);

 private:
  std::vector<Output> output_;
  std::size_t output_size_ = 0;
};

}  // namespace ptlink::sim
