#include <string>
#include <string_view>

#include <fmt/format.h>

#include <ptlink/k7/error.hpp>

#include "k7/codec/fields.hpp"
#include "k7/codec/frame.hpp"

namespace ptlink::k7 {
namespace {

constexpr int nak_code_count = 0x10000;

std::string_view meaning_of(PlcError code) {
  switch (code) {
    case PlcError::too_many_blocks:
      return "too many blocks";
    case PlcError::name_too_long:
      return "the address is too long";
    case PlcError::bad_width:
      return "no such width";
    case PlcError::bad_field:
      return "a bad count, address or bit value";
    case PlcError::monitor_not_registered:
      return "the monitor is not registered";
    case PlcError::bad_monitor_to_run:
      return "no such monitor to run";
    case PlcError::bad_monitor_to_register:
      return "no such monitor to register";
    case PlcError::bad_area:
      return "no such device";
    case PlcError::too_much_data:
      return "too much data";
    case PlcError::surplus_characters:
      return "surplus characters";
    case PlcError::mixed_widths:
      return "blocks of different widths";
    case PlcError::data_not_hex:
      return "the data is not hex";
    case PlcError::out_of_range:
      return "the address is beyond the device's range";
  }
  return {};
}

class PlcCategory final : public std::error_category {
 public:
  const char* name() const noexcept override { return "ptlink.k7"; }

  std::string message(int value) const override {
    const std::string_view meaning = meaning_of(static_cast<PlcError>(value));
    return fmt::format("the PLC answered NAK {:04X} ({}{})", value % nak_code_count,
                       meaning.empty() ? "look it up in the PLC's manual" : "on an XGT: ", meaning);
  }

  std::error_condition default_error_condition(int /*value*/) const noexcept override {
    return ErrorKind::refused;
  }
};

}  // namespace

const std::error_category& plc_category() noexcept {
  static const PlcCategory category;
  return category;
}

std::error_code make_error_code(PlcError cause) noexcept {
  const int code = static_cast<int>(cause);
  return {code == 0 ? nak_code_count : code, plc_category()};
}

std::optional<std::uint16_t> nak_code(std::error_code error) noexcept {
  if (!error || error.category() != plc_category()) {
    return std::nullopt;
  }
  return static_cast<std::uint16_t>(error.value() % nak_code_count);
}

PlcError nak_code_in(const Message& nak) {
  std::string_view body = nak.body;
  return static_cast<PlcError>(take_hex(body, nak_code_size).value_or(0));
}

bool has_known_meaning(PlcError code) noexcept {
  return !meaning_of(code).empty();
}

}  // namespace ptlink::k7
