#pragma once

// Random commands and operator actions. They crowd a few addresses, so that requests repeat.

#include <ptlink/protocol/commands.hpp>
#include <ptlink/sim/terminal.hpp>

#include "link/sim/dice.hpp"
#include "reliability/items.hpp"

namespace ptlink::test {

class Workload {
 public:
  /// `dice` must outlive it.
  Workload(Model model, sim::Dice& dice) : model_{model}, dice_{dice} {}

  [[nodiscard]] bool is_ns() const { return model_ == Model::ns; }
  /// Out of the commands' way.
  [[nodiscard]] SystemAreas areas() const;
  /// Where the commands crowd. The words lie among those that fences read.
  [[nodiscard]] int busy_address(Area area) const;

  /// Any legal command but `EnterTransmitMode`.
  AnyCommand command();

  /// A command that a client must refuse. Those that are split go wrong only in a later request.
  AnyCommand bad_command();

  /// Touches, enters something or changes the screen; now and then twice alike. `with_nuls` lets
  /// text hold a NUL, which a session must take for damage until a second copy agrees.
  void operate(sim::Terminal& terminal, bool with_nuls);

  /// Changes items that have just been read, so that a stale reply differs from a fresh one.
  void disturb(sim::Terminal& terminal, const Items& items);

 private:
  int address(Area area);
  AnyCommand read();
  AnyWrite write(int kind, bool verify);
  void operate_ns(sim::Terminal& terminal);

  Model model_;
  sim::Dice& dice_;
};

}  // namespace ptlink::test
