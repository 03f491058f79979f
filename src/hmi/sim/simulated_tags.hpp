#pragma once

// Tags on a simulated terminal. Tags are completed ones.

#include <ptlink/hmi/options.hpp>
#include <ptlink/hmi/tags.hpp>
#include <ptlink/hmi/value.hpp>
#include <ptlink/sim/terminal.hpp>

namespace ptlink {

/// A terminal that suits a host with these options, its clock showing `clock`.
sim::TerminalOptions terminal_options(const HmiOptions& options, DateTime clock);

/// What the terminal holds. Unknown if that is not valid for the tag's type.
TagValue tag_value(const sim::Terminal& terminal, const Tag& tag, const HmiOptions& options);

// The operator. These return false if the terminal takes no such input now, and throw if the tag
// or the value does not suit.

/// Presses or lets go of a momentary switch on the tag's bit.
bool push_tag(sim::Terminal& terminal, const Tag& tag, bool down);

/// Enters a value, also one outside the tag's `min` and `max`.
bool enter_tag(sim::Terminal& terminal, Tag tag, const TagValue& value, const HmiOptions& options);

}  // namespace ptlink
