#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <ptlink/sim/faults.hpp>

#include "link/sim/dice.hpp"

namespace ptlink::sim {

/// What decides which faults can strike a frame.
struct Target {
  Direction direction = Direction::to_device;
  bool starts_reply = false;
  bool continues_reply = false;
  bool is_continued = false;
};

/// Decides which frames a line harms, and garbles their bytes.
class FaultInjector {
 public:
  /// Throws like `check`.
  FaultInjector(const Faults& faults, int data_bits);

  [[nodiscard]] const Faults& faults() const noexcept { return faults_; }
  void set_faults(const Faults& faults);
  void inject(Fault fault, Direction direction, int skip);

  /// The fault that strikes the next frame, if any.
  std::optional<Fault> choose(const Target& target);

  /// What `fault` leaves of `frame`, which is not empty.
  std::string garble(std::string_view frame, Fault fault);

  /// A place after the first byte of a frame, and before its last if it has two.
  std::size_t place_inside(std::size_t size);

  std::string noise(std::size_t size) { return dice_.bytes(size); }

 private:
  struct Injection {
    Fault fault;
    Direction direction;
    int skip;
  };

  std::optional<Fault> take_injection(const Target& target);
  std::optional<Fault> roll(const Target& target);
  char corrupt(char byte);

  Faults faults_;
  int data_bits_;
  Dice dice_;
  std::vector<Injection> injections_;
};

}  // namespace ptlink::sim
