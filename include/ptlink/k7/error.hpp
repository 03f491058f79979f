#pragma once

#include <cstdint>
#include <optional>
#include <system_error>

#include <ptlink/protocol/error.hpp>

namespace ptlink::k7 {

/// A PLC's NAK codes, all of the kind `ErrorKind::refused`. The names come from the table of the
/// related XGT series, and are unconfirmed for a K7 or MASTER-K. A code that is not listed is
/// passed on with its number; 0000 becomes 0x10000, because an error code of zero means success.
/// May gain values.
enum class PlcError {
  too_many_blocks = 0x0003,
  name_too_long = 0x0004,
  bad_width = 0x0007,
  bad_field = 0x0011,
  monitor_not_registered = 0x0090,
  bad_monitor_to_run = 0x0190,
  bad_monitor_to_register = 0x0290,
  bad_area = 0x1132,
  too_much_data = 0x1232,
  surplus_characters = 0x1234,
  mixed_widths = 0x1332,
  data_not_hex = 0x1432,
  out_of_range = 0x7132,
};

/// The category of `PlcError`.
const std::error_category& plc_category() noexcept;

/// Lets `PlcError` convert to, and compare with, `std::error_code`.
std::error_code make_error_code(PlcError cause) noexcept;

/// The code as the PLC sent it, 0000 included, or nothing if `error` is no NAK.
std::optional<std::uint16_t> nak_code(std::error_code error) noexcept;

}  // namespace ptlink::k7

template <>
struct std::is_error_code_enum<ptlink::k7::PlcError> : std::true_type {};
