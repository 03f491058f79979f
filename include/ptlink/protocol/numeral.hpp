#pragma once

#include <concepts>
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

  /// These cut the fraction off, so 23.7 gives 23. Scale and round the number yourself.
  template <std::floating_point Real>
  [[deprecated(
      "a numeral is a whole number, and the fraction is cut off; use std::lround")]] static Numeral
  from(Real number, NumeralCoding coding = NumeralCoding::binary) {
    return from(static_cast<std::int64_t>(number), coding);
  }
  template <std::floating_point Real>
  [[deprecated(
      "a numeral is a whole number, and the fraction is cut off; use std::lround")]] static Numeral
  from(Real number, NumeralCoding coding, std::error_code& error) noexcept {
    return from(static_cast<std::int64_t>(number), coding, error);
  }

  /// Codes a number with no sign: in binary, 0 to 4294967295. Fails like `from`.
  static Numeral from_unsigned(std::uint64_t number, NumeralCoding coding = NumeralCoding::binary);
  static Numeral from_unsigned(std::uint64_t number, NumeralCoding coding,
                               std::error_code& error) noexcept;
  template <std::floating_point Real, typename... Rest>
  static Numeral from_unsigned(Real number, Rest&&... rest) = delete;

  /// The number that the bits stand for. Fails with `Errc::invalid_value` if they are not BCD.
  [[nodiscard]] std::int32_t value(NumeralCoding coding = NumeralCoding::binary) const;
  [[nodiscard]] std::int32_t value(NumeralCoding coding, std::error_code& error) const noexcept;

  /// The same with no sign. A negative BCD number fails with `Errc::invalid_value`.
  [[nodiscard]] std::uint32_t unsigned_value(NumeralCoding coding = NumeralCoding::binary) const;
  [[nodiscard]] std::uint32_t unsigned_value(NumeralCoding coding,
                                             std::error_code& error) const noexcept;

  bool operator==(const Numeral&) const = default;
};

namespace detail {

std::string text_of(Printing printing, const Numeral& numeral);

}  // namespace detail
}  // namespace ptlink
