#pragma once

#include <system_error>

namespace ptlink::transfer {

/// Why a terminal said no. Each is of `ErrorKind::refused`. A code that is not listed is passed on
/// with its number. A 7-bit line loses bit 7, so it is always set again.
enum class TerminalError {
  memory_full = 0xF0,
  command_error_1 = 0xF1,  ///< The manual does not say how the two command errors differ.
  command_error_2 = 0xF2,
  interrupted = 0xF3,
  checksum_mismatch = 0xF4,
  memory_fault = 0xF9,  ///< The memory that holds the screens is faulty.
};

/// The category of `TerminalError`.
const std::error_category& terminal_category() noexcept;

/// Lets a `TerminalError` convert to, and compare with, `std::error_code`.
std::error_code make_error_code(TerminalError cause) noexcept;

}  // namespace ptlink::transfer

template <>
struct std::is_error_code_enum<ptlink::transfer::TerminalError> : std::true_type {};
