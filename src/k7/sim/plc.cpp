#include <map>
#include <set>

#include <fmt/format.h>

#include <ptlink/k7/sim.hpp>

#include "k7/frame.hpp"
#include "k7/sim/station.hpp"

namespace ptlink::k7 {

class SimulatedPlc::Impl {
 public:
  explicit Impl(const PlcOptions& options) : bad_checksum_code_{options.bad_checksum_code} {
    for (const int number : options.stations) {
      check_station(number);
      stations_.try_emplace(number, options.block_count);
    }
  }

  PlcStation& station(int number) {
    const auto found = stations_.find(number);
    if (found == stations_.end()) {
      throw Error{Errc::out_of_range, fmt::format("the simulator has no station {}", number)};
    }
    return found->second;
  }

  PlcMemory& memory_with(int number, const Address& address) {
    check_items(address, 1);
    if (!PlcMemory::holds(address)) {
      throw Error{Errc::out_of_range,
                  fmt::format("the simulated PLC has no {}", to_string(address))};
    }
    return station(number).memory();
  }

  void set_silent(int number, bool silent) {
    station(number);
    if (silent) {
      silent_.insert(number);
    } else {
      silent_.erase(number);
    }
  }

  /// Takes bytes from the front of `input` until they call for a reply.
  std::optional<Message> next_reply(std::string_view& input) {
    while (const auto piece = reader_.next(input)) {
      if (auto reply = reply_to(piece->bytes)) {
        return reply;
      }
    }
    return std::nullopt;
  }

  void power_cycle() {
    reader_.flush();
    for (auto& entry : stations_) {
      entry.second.forget_monitors();
    }
  }

 private:
  std::optional<Message> reply_to(std::string_view frame) {
    const auto request = decode_unchecked(frame);
    if (!request || request->kind != Message::Kind::request ||
        !stations_.contains(request->station) || silent_.contains(request->station)) {
      return std::nullopt;
    }
    if (decode(frame)) {
      return station(request->station).answer(*request);
    }
    if (bad_checksum_code_) {
      return refusal(*request, PlcError{*bad_checksum_code_});
    }
    return std::nullopt;
  }

  std::optional<std::uint16_t> bad_checksum_code_;
  std::map<int, PlcStation> stations_;
  std::set<int> silent_;
  FrameReader reader_;
};

SimulatedPlc::SimulatedPlc(const PlcOptions& options) : impl_{std::make_unique<Impl>(options)} {}

SimulatedPlc::~SimulatedPlc() = default;

std::uint16_t SimulatedPlc::get(int station, const Address& address) const {
  return impl_->memory_with(station, address).get(address);
}

void SimulatedPlc::set(int station, const Address& address, std::uint16_t value) {
  PlcMemory& memory = impl_->memory_with(station, address);
  check_value(address, value);
  memory.set(address, value);
}

void SimulatedPlc::set_status(int station, const Status::Bytes& bytes) {
  impl_->station(station).set_status(bytes);
}

void SimulatedPlc::set_silent(int station, bool silent) {
  impl_->set_silent(station, silent);
}

void SimulatedPlc::receive(std::string_view bytes, sim::Time /*now*/) {
  while (const auto reply = impl_->next_reply(bytes)) {
    send(encode(*reply));
  }
}

void SimulatedPlc::power_cycle(sim::Time /*now*/) {
  impl_->power_cycle();
}

bool SimulatedPlc::ends_frame(std::string_view bytes) const {
  FrameReader reader;
  while (const auto piece = reader.next(bytes)) {
    if (bytes.empty()) {
      return piece->kind == wire::Piece::Kind::frame;
    }
  }
  return false;
}

}  // namespace ptlink::k7
