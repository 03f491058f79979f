#pragma once

#include <cstdint>
#include <system_error>

#include <ptlink/link/printing.hpp>

namespace ptlink {

/// How screen data stores a number. No command reports it, so the host must be told.
enum class NumeralCoding {
  binary,  ///< Two's complement: -2147483648 to 2147483647.
  bcd,     ///< A decimal digit a nibble, a leading F for minus: -9999999 to 99999999.
};

/// One entry of the numeral table.
struct Numeral {
  /// The 32 bits as they travel.
  std::uint32_t raw = 0;

  /// Codes a number. Fails with `Errc::numeral_out_of_range`.
  static Numeral from(std::int64_t number, NumeralCoding coding = NumeralCoding::binary);
  static Numeral from(std::int64_t number, NumeralCoding coding, std::error_code& error) noexcept;

  /// The number that the bits stand for. Fails with `Errc::invalid_value` if they are not BCD.
  [[nodiscard]] std::int32_t value(NumeralCoding coding = NumeralCoding::binary) const;
  [[nodiscard]] std::int32_t value(NumeralCoding coding, std::error_code& error) const noexcept;

  bool operator==(const Numeral&) const = default;
};

namespace detail {

std::string text_of(Printing printing, const Numeral& numeral);

}  // namespace detail
}  // namespace ptlink
