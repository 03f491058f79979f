#pragma once

// Not part of the API: the table of faults, which the simulator shares with the tool.

#include <span>
#include <string_view>

#include <ptlink/sim/faults.hpp>

namespace ptlink::detail {

struct FaultKind {
  sim::Fault fault;
  std::string_view name;  ///< "drop_byte".
  double sim::Faults::*rate;
  std::string_view description;
};

std::span<const FaultKind> fault_kinds() noexcept;

}  // namespace ptlink::detail
