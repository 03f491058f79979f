#include <bit>

#include <fmt/format.h>

#include "base/ascii.hpp"
#include "k7/codec/planned_request.hpp"

namespace ptlink::k7 {
namespace {

constexpr std::size_t cpu_byte = 4;
constexpr std::size_t version_byte = 5;
constexpr std::size_t mode_byte = 7;
constexpr std::size_t connection_byte = 9;

struct Cpu {
  int type;
  std::string_view name;
};

constexpr Cpu k120s{0x42, "K120S"};
constexpr std::array cpus{
    Cpu{0x32, "K1000S"}, Cpu{0x33, "K300S"},  Cpu{0x37, "K300S B"}, Cpu{0x3A, "K200SA"},
    Cpu{0x3B, "K200SB"}, Cpu{0x3C, "K200SC"}, Cpu{0x41, "K80S"},    k120s};

/// The mode that each bit stands for, from bit 0. The K120S has an order of its own.
constexpr std::array usual_modes{Mode::run, Mode::stop, Mode::pause, Mode::debug};
constexpr std::array k120s_modes{Mode::unknown, Mode::stop, Mode::run, Mode::pause, Mode::debug};

template <std::size_t Count>
Mode mode_in(unsigned byte, const std::array<Mode, Count>& modes) {
  const unsigned bits = byte & ((1U << Count) - 1);
  return std::has_single_bit(bits) ? modes.at(static_cast<std::size_t>(std::countr_zero(bits)))
                                   : Mode::unknown;
}

std::string_view cpu_name(int type) {
  for (const Cpu& cpu : cpus) {
    if (cpu.type == type) {
      return cpu.name;
    }
  }
  return {};
}

}  // namespace

Status decode_status(const Status::Bytes& bytes) {
  const int type = bytes[cpu_byte];
  return {.bytes = bytes,
          .cpu_type = type,
          .cpu = cpu_name(type),
          .version_major = bytes[version_byte] >> ascii::bits_per_digit,
          .version_minor = static_cast<int>(bytes[version_byte] & ascii::digit_mask),
          .mode = type == k120s.type ? mode_in(bytes[mode_byte], k120s_modes)
                                     : mode_in(bytes[mode_byte], usual_modes),
          .local_connection = (bytes[connection_byte] & 1U) != 0,
          .remote_connection = (bytes[connection_byte] & 2U) != 0};
}

std::string_view to_string(Mode mode) noexcept {
  switch (mode) {
    case Mode::run:
      return "run";
    case Mode::stop:
      return "stop";
    case Mode::pause:
      return "pause";
    case Mode::debug:
      return "debug";
    case Mode::unknown:
      break;
  }
  return "unknown";
}

}  // namespace ptlink::k7

std::string ptlink::detail::text_of(Printing /*printing*/, const k7::Status& status) {
  const std::string cpu = status.cpu.empty() ? fmt::format("CPU type 0x{:02X}", status.cpu_type)
                                             : std::string{status.cpu};
  return fmt::format("{} version {}.{}, mode {}", cpu, status.version_major, status.version_minor,
                     k7::to_string(status.mode));
}
