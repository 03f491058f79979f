#include <array>

#include <fmt/format.h>

#include <ptlink/link/detail/fault_kinds.hpp>
#include <ptlink/protocol/error.hpp>
#include <ptlink/sim/faults.hpp>

namespace ptlink::sim {
namespace {

constexpr std::array<detail::FaultKind, 16> fault_table{{
    {Fault::drop_byte, "drop_byte", &Faults::drop_byte, "One byte vanishes"},
    {Fault::corrupt_byte, "corrupt_byte", &Faults::corrupt_byte, "One byte changes"},
    {Fault::insert_byte, "insert_byte", &Faults::insert_byte, "A random byte appears"},
    {Fault::delay_byte, "delay_byte", &Faults::delay_byte, "The line pauses inside the frame"},
    {Fault::drop_frame, "drop_frame", &Faults::drop_frame, "The frame vanishes"},
    {Fault::corrupt_frame, "corrupt_frame", &Faults::corrupt_frame,
     "A run of bytes becomes random"},
    {Fault::insert_frame, "insert_frame", &Faults::insert_frame, "A garbled frame comes first"},
    {Fault::delay_frame, "delay_frame", &Faults::delay_frame, "The frame is held up"},
    {Fault::late_reply, "late_reply", &Faults::late_reply, "A reply comes after the timeout"},
    {Fault::drop_part, "drop_part", &Faults::drop_part, "A part of a split reply vanishes"},
    {Fault::notify_inside_reply, "notify_inside_reply", &Faults::notify_inside_reply,
     "A notification comes inside a split reply"},
    {Fault::notify_before_reply, "notify_before_reply", &Faults::notify_before_reply,
     "A notification crosses the command"},
    {Fault::stray_error, "stray_error", &Faults::stray_error,
     "The device reports a line error (ER 11)"},
    {Fault::truncate, "truncate", &Faults::truncate,
     "A command loses its end, which can halt a terminal"},
    {Fault::power_cycle, "power_cycle", &Faults::power_cycle, "The device is switched off and on"},
    {Fault::hang_up, "hang_up", &Faults::hang_up, "The port vanishes, and comes back"},
}};

constexpr int max_noise = 1'000'000;
constexpr std::chrono::hours max_fault_length{24};

void require_fault_option(bool valid, std::string_view name, std::string_view limits) {
  if (!valid) {
    throw Error{Errc::invalid_argument, fmt::format("faults: {} must be {}", name, limits)};
  }
}

void check_fault_length(std::string_view name, std::chrono::milliseconds length) {
  require_fault_option(length.count() >= 0 && length <= max_fault_length, name, "0 to a day");
}

}  // namespace

void check(const Faults& faults) {
  constexpr double rounding = 1e-9;
  double sum = 0;
  for (const detail::FaultKind& kind : fault_table) {
    const double rate = faults.*kind.rate;
    require_fault_option(rate >= 0 && rate <= 1, kind.name, "0 to 1");
    sum += rate;
  }
  require_fault_option(sum <= 1 + rounding, "the sum of the rates", "at most 1");
  require_fault_option(faults.noise >= 0 && faults.noise <= max_noise, "noise",
                       fmt::format("0 to {} bytes a second", max_noise));
  check_fault_length("delay", faults.delay);
  check_fault_length("lateness", faults.lateness);
  check_fault_length("outage", faults.outage);
}

std::string_view to_string(Fault fault) noexcept {
  for (const detail::FaultKind& kind : fault_table) {
    if (kind.fault == fault) {
      return kind.name;
    }
  }
  return "unknown fault";
}

}  // namespace ptlink::sim

std::span<const ptlink::detail::FaultKind> ptlink::detail::fault_kinds() noexcept {
  return sim::fault_table;
}
