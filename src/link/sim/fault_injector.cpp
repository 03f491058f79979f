#include "link/sim/fault_injector.hpp"

#include <algorithm>

#include <ptlink/link/detail/fault_kinds.hpp>

namespace ptlink::sim {
namespace {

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

}  // namespace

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
  for (const detail::FaultKind& kind : detail::fault_kinds()) {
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
