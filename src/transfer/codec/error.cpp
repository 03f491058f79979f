#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>
#include <ptlink/transfer/error.hpp>

namespace ptlink::transfer {
namespace {

const char* name_of(TerminalError cause) {
  switch (cause) {
    case TerminalError::memory_full:
      return "memory full";
    case TerminalError::command_error_1:
      return "command error 1";
    case TerminalError::command_error_2:
      return "command error 2";
    case TerminalError::interrupted:
      return "processing interrupted";
    case TerminalError::checksum_mismatch:
      return "checksum mismatch";
    case TerminalError::memory_fault:
      return "screen data memory fault";
  }
  return "undocumented code";
}

class TransferCategory final : public std::error_category {
 public:
  const char* name() const noexcept override { return "ptlink.transfer"; }

  std::string message(int value) const override {
    return fmt::format("the terminal refused with {:02X} ({})", value,
                       name_of(static_cast<TerminalError>(value)));
  }

  std::error_condition default_error_condition(int /*value*/) const noexcept override {
    return ErrorKind::refused;
  }
};

}  // namespace

const std::error_category& terminal_category() noexcept {
  static const TransferCategory category;
  return category;
}

std::error_code make_error_code(TerminalError cause) noexcept {
  return {static_cast<int>(cause), terminal_category()};
}

}  // namespace ptlink::transfer
