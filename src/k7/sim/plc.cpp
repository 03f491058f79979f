#include <map>
#include <set>

#include <fmt/format.h>

#include <ptlink/k7/sim.hpp>

#include "k7/codec/frame.hpp"
#include "k7/sim/station.hpp"

namespace ptlink::sim {

class Plc::Impl {
 public:
  explicit Impl(const PlcOptions& options) : options_{options} {
    for (const int number : options.stations) {
      k7::check_station(number);
      stations_.try_emplace(number, options.block_count);
    }
  }

  k7::PlcStation& station(int number) {
    const auto found = stations_.find(number);
    if (found == stations_.end()) {
      throw Error{Errc::out_of_range, fmt::format("the simulator has no station {}", number)};
    }
    return found->second;
  }

  k7::PlcMemory& memory_with(int number, const k7::Address& address) {
    k7::check_items(address, 1);
    if (!k7::PlcMemory::holds(address)) {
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
  std::optional<k7::Message> next_reply(std::string_view& input) {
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
  std::optional<k7::Message> reply_to(std::string_view frame) {
    const auto request = k7::decode_unchecked(frame);
    if (!request || request->kind != k7::Message::Kind::request ||
        !stations_.contains(request->station) || silent_.contains(request->station)) {
      return std::nullopt;
    }
    if (k7::decode(frame)) {
      const k7::Message reply = station(request->station).answer(*request);
      return withholds(reply) ? std::nullopt : std::optional{reply};
    }
    if (options_.bad_checksum_code) {
      return k7::refusal(*request, k7::PlcError{*options_.bad_checksum_code});
    }
    return std::nullopt;
  }

  [[nodiscard]] bool withholds(const k7::Message& reply) const {
    if (reply.opcode == k7::read_status) {
      return options_.ignores_status;
    }
    return options_.ignores_empty_monitor &&
           reply == k7::refusal(reply, k7::PlcError::monitor_not_registered);
  }

  PlcOptions options_;
  std::map<int, k7::PlcStation> stations_;
  std::set<int> silent_;
  k7::FrameReader reader_;
};

Plc::Plc(const PlcOptions& options) : impl_{std::make_unique<Impl>(options)} {}

Plc::~Plc() = default;

std::uint16_t Plc::get(int station, const k7::Address& address) const {
  return impl_->memory_with(station, address).get(address);
}

void Plc::set(int station, const k7::Address& address, std::uint16_t value) {
  k7::PlcMemory& memory = impl_->memory_with(station, address);
  k7::check_value(address, value);
  memory.set(address, value);
}

void Plc::set_status(int station, const k7::Status::Bytes& bytes) {
  impl_->station(station).set_status(bytes);
}

void Plc::set_silent(int station, bool silent) {
  impl_->set_silent(station, silent);
}

void Plc::receive(std::string_view bytes, Time /*now*/) {
  while (const auto reply = impl_->next_reply(bytes)) {
    send(k7::encode(*reply));
  }
}

void Plc::power_cycle(Time /*now*/) {
  impl_->power_cycle();
}

bool Plc::ends_frame(std::string_view bytes) const {
  k7::FrameReader reader;
  while (const auto piece = reader.next(bytes)) {
    if (bytes.empty()) {
      return piece->kind == wire::Piece::Kind::frame;
    }
  }
  return false;
}

}  // namespace ptlink::sim
