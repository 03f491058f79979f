#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>
#include <ptlink/transfer/refusal.hpp>

namespace ptlink::transfer {
namespace {

const char* name_of(Refusal refusal) {
  switch (refusal) {
    case Refusal::memory_full:
      return "memory full";
    case Refusal::command_error_1:
      return "command error 1";
    case Refusal::command_error_2:
      return "command error 2";
    case Refusal::interrupted:
      return "processing interrupted";
    case Refusal::checksum_mismatch:
      return "checksum mismatch";
    case Refusal::memory_fault:
      return "screen data memory fault";
  }
  return "undocumented code";
}

class RefusalCategory final : public std::error_category {
 public:
  const char* name() const noexcept override { return "ptlink.transfer"; }

  std::string message(int value) const override {
    return fmt::format("the terminal refused with {:02X} ({})", value,
                       name_of(static_cast<Refusal>(value)));
  }

  std::error_condition default_error_condition(int /*value*/) const noexcept override {
    return ErrorKind::refused;
  }
};

}  // namespace

const std::error_category& refusal_category() noexcept {
  static const RefusalCategory category;
  return category;
}

std::error_code make_error_code(Refusal refusal) noexcept {
  return {static_cast<int>(refusal), refusal_category()};
}

}  // namespace ptlink::transfer
