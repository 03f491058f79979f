#pragma once

// Tags in the simulated terminal's memory. It shares no code with the library's coding of values.

#include <cstddef>
#include <cstdint>

#include <ptlink/hmi/tags.hpp>
#include <ptlink/hmi/value.hpp>
#include <ptlink/sim/terminal.hpp>

namespace ptlink::test::promises {

/// Where the buzzer's bits are in the control area.
inline constexpr int control_bits_offset = 3;

/// Where they are among an NS's system bits.
inline constexpr int first_buzzer_bit = 12;
inline constexpr int buzzer_bit_count = 3;

/// How many adjacent cells of its area the tag takes. An NS's buzzer and the clock have a length.
int cell_count(const Tag& tag);

/// The most bytes that its value takes in a frame.
std::size_t value_bytes(const Tag& tag);

/// How a number is held. An unknown one becomes digits that are not BCD.
std::uint32_t bits_of(const Tag& tag, const TagValue& value);

/// What the terminal holds. It is unknown if it is not BCD but should be.
TagValue shown(const sim::Terminal& terminal, const Tag& tag);

/// Puts a value there, and notifies nobody.
void store(sim::Terminal& terminal, const Tag& tag, const TagValue& value);

/// Leaves only the low byte of a number, or the start of a string.
void cut_short(sim::Terminal& terminal, const Tag& tag);

/// Enters a value as the operator would.
void enter(sim::Terminal& terminal, Model model, const Tag& tag, const TagValue& value);

/// Presses or lets go of a button.
void push(sim::Terminal& terminal, const Tag& button, bool down);

}  // namespace ptlink::test::promises
