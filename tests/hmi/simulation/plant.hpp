#pragma once

// The random equipment, tags and values of an episode.

#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include <ptlink/hmi/options.hpp>
#include <ptlink/sim/faults.hpp>
#include <ptlink/sim/gateway.hpp>

#include "hmi/simulation/record.hpp"
#include "link/sim/dice.hpp"

namespace ptlink::test::promises {

struct Plant {
  HmiOptions options{};
  sim::TerminalOptions terminal{};
  std::optional<sim::GatewayOptions> gateway{};
  std::vector<Tag> tags{};  ///< In the order of their addresses, with types and lengths.
  bool restless = false;    ///< The program changes every display in every cycle.
};

template <typename Value>
Value any_of(sim::Dice& dice, std::initializer_list<Value> choices) {
  return std::data(choices)[dice.below(choices.size())];
}

inline bool one_in(sim::Dice& dice, int count) {
  return dice.below(count) == 0;
}

Plant random_plant(sim::Dice& dice, bool ns);
/// A track for each tag, and for the screen, buzzer and clock if the host keeps them.
Record blank_record(const Plant& plant);
/// For the head of a trace.
std::string description_of(const Plant& plant);

/// A value that the program may set. It is often blank.
TagValue random_value(sim::Dice& dice, const Track& track);
/// A value that the operator may enter, which need not fit the tag.
TagValue random_entry(sim::Dice& dice, const Track& track);

/// The faults of a spell of bad line.
sim::Faults random_storm(sim::Dice& dice);

}  // namespace ptlink::test::promises
