#include "link/sim/fault_injector.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>

namespace ptlink::sim {
namespace {

struct FaultKind {
  Fault fault;
  std::string_view name;
  double Faults::*rate;
};

constexpr std::array fault_kinds{
    FaultKind{Fault::drop_byte, "drop_byte", &Faults::drop_byte},
    FaultKind{Fault::corrupt_byte, "corrupt_byte", &Faults::corrupt_byte},
    FaultKind{Fault::insert_byte, "insert_byte", &Faults::insert_byte},
    FaultKind{Fault::delay_byte, "delay_byte", &Faults::delay_byte},
    FaultKind{Fault::drop_frame, "drop_frame", &Faults::drop_frame},
    FaultKind{Fault::corrupt_frame, "corrupt_frame", &Faults::corrupt_frame},
    FaultKind{Fault::insert_frame, "insert_frame", &Faults::insert_frame},
    FaultKind{Fault::delay_frame, "delay_frame", &Faults::delay_frame},
    FaultKind{Fault::late_reply, "late_reply", &Faults::late_reply},
    FaultKind{Fault::drop_part, "drop_part", &Faults::drop_part},
    FaultKind{Fault::notify_inside_reply, "notify_inside_reply", &Faults::notify_inside_reply},
    FaultKind{Fault::notify_before_reply, "notify_before_reply", &Faults::notify_before_reply},
    FaultKind{Fault::stray_error, "stray_error", &Faults::stray_error},
    FaultKind{Fault::truncate, "truncate", &Faults::truncate},
    FaultKind{Fault::power_cycle, "power_cycle", &Faults::power_cycle},
    FaultKind{Fault::hang_up, "hang_up", &Faults::hang_up},
};

constexpr int max_noise = 1'000'000;
constexpr std::chrono::hours max_fault_length{24};
constexpr std::size_t max_burst = 8;

bool strikes_either_way(Fault fault) {
  return fault <= Fault::delay_frame;
}

bool applies(Fault fault, const Target& target) {
  switch (fault) {
    case Fault::late_reply:
      return target.starts_reply;
    case Fault::drop_part:
      return target.continues_reply || target.is_continued;
    case Fault::notify_inside_reply:
      return target.continues_reply;
    default:
      return strikes_either_way(fault) || target.direction == Direction::to_device;
  }
}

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
  for (const FaultKind& kind : fault_kinds) {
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
  for (const FaultKind& kind : fault_kinds) {
    if (kind.fault == fault) {
      return kind.name;
    }
  }
  return "unknown fault";
}

FaultInjector::FaultInjector(const Faults& faults, int data_bits)
    : faults_{faults}, data_bits_{data_bits}, dice_{faults.seed} {
  check(faults);
}

void FaultInjector::set_faults(const Faults& faults) {
  check(faults);
  faults_ = faults;
  dice_ = Dice{faults.seed};
}

void FaultInjector::inject(Fault fault, Direction direction, int skip) {
  injections_.push_back({.fault = fault, .direction = direction, .skip = skip});
}

std::optional<Fault> FaultInjector::choose(const Target& target) {
  const std::optional<Fault> injected = take_injection(target);
  return injected ? injected : roll(target);
}

std::optional<Fault> FaultInjector::take_injection(const Target& target) {
  std::optional<Fault> due;
  for (auto each = injections_.begin(); each != injections_.end();) {
    const bool fits = applies(each->fault, target) &&
                      (!strikes_either_way(each->fault) || each->direction == target.direction);
    if (fits && each->skip <= 0 && !due) {
      due = each->fault;
      each = injections_.erase(each);
      continue;
    }
    if (fits && each->skip > 0) {
      --each->skip;
    }
    ++each;
  }
  return due;
}

std::optional<Fault> FaultInjector::roll(const Target& target) {
  if (faults_.only && *faults_.only != target.direction) {
    return std::nullopt;
  }
  double left = dice_.fraction();
  for (const FaultKind& kind : fault_kinds) {
    left -= faults_.*kind.rate;
    if (left < 0) {
      return applies(kind.fault, target) ? std::optional{kind.fault} : std::nullopt;
    }
  }
  return std::nullopt;
}

std::string FaultInjector::garble(std::string_view frame, Fault fault) {
  std::string bytes{frame};
  const std::size_t place = dice_.below(bytes.size());
  switch (fault) {
    case Fault::drop_byte:
      return bytes.erase(place, 1);
    case Fault::corrupt_byte:
      bytes[place] = corrupt(bytes[place]);
      return bytes;
    case Fault::insert_byte: {
      const char stray = dice_.byte();  // Apart, since compilers order arguments differently.
      return bytes.insert(place_inside(bytes.size()), 1, stray);
    }
    case Fault::corrupt_frame: {
      const std::size_t length = std::min(2 + dice_.below(max_burst - 1), bytes.size() - place);
      return bytes.replace(place, length, dice_.bytes(length));
    }
    case Fault::insert_frame:
      return frame.front() + dice_.bytes(1 + dice_.below(max_burst)) + frame.back() + bytes;
    case Fault::truncate:
      return bytes.substr(0, place_inside(bytes.size()));
    case Fault::drop_frame:
    case Fault::drop_part:
      return {};
    default:
      return bytes;
  }
}

std::size_t FaultInjector::place_inside(std::size_t size) {
  return size < 2 ? size : 1 + dice_.below(size - 1);
}

char FaultInjector::corrupt(char byte) {
  // One choice more than there are bits: that one is the parity error.
  const int bit = dice_.below(data_bits_ + 1);
  if (bit == data_bits_ && byte != '\0') {
    return '\0';
  }
  return static_cast<char>(byte ^ (1 << (bit % data_bits_)));
}

}  // namespace ptlink::sim
