#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <ptlink/k7/commands.hpp>
#include <ptlink/k7/error.hpp>

#include "k7/codec/frame.hpp"
#include "k7/sim/memory.hpp"

namespace ptlink::k7 {

/// The NAK that answers `request` with `code`.
Message refusal(Message request, PlcError code);

/// One simulated PLC: sound requests in, replies out.
class PlcStation {
 public:
  explicit PlcStation(bool block_count);

  /// A refused request changes nothing.
  Message answer(const Message& request);

  void forget_monitors() { monitors_ = {}; }
  void set_status(const Status::Bytes& bytes) { status_ = bytes; }
  [[nodiscard]] PlcMemory& memory() { return memory_; }

 private:
  /// What an RSS or RSB asks for.
  struct Selection {
    bool in_blocks;
    std::vector<Assignment> items;
  };

  std::string run(const Opcode& opcode, std::string_view body);
  void write(const std::vector<Assignment>& items);
  void store_monitor(const Opcode& opcode, std::string_view body);
  [[nodiscard]] std::string read_monitor(const Opcode& opcode) const;
  [[nodiscard]] std::string read(const Selection& selection) const;

  bool block_count_;
  PlcMemory memory_;
  std::array<std::optional<Selection>, monitor_count> monitors_{};
  Status::Bytes status_;
};

}  // namespace ptlink::k7
