#pragma once

// A PLC for tests. Link `ptlink::k7_sim`.

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include <ptlink/k7/address.hpp>
#include <ptlink/k7/status.hpp>
#include <ptlink/sim/device.hpp>

namespace ptlink::sim {

/// The stations of a `Plc`, and its side of what the manuals leave open. May gain fields
/// at the end.
struct PlcOptions {
  std::vector<int> stations{0};  ///< Each has a memory and monitors of its own.
  bool block_count = true;       ///< Whether the reply to `RSB` starts with a block count.
  /// The NAK code for a request with a wrong BCC; without one, it gets no answer.
  std::optional<std::uint16_t> bad_checksum_code{};
  bool ignores_status = false;         ///< `RST` gets no answer, as the XGB and XGT lack it.
  bool ignores_empty_monitor = false;  ///< `Y` for an empty monitor gets no answer, not a NAK.
};

/// One or more simulated PLCs on a line, for a `Server` or a `Line`. They have the device
/// ranges of a K200S and the NAK codes of `k7::PlcError`, and run no program. Memory starts as
/// zeros and survives a power cycle; monitors do not. A station, address or value that they lack
/// throws `Error`. Not thread-safe; see `Server::act`.
class Plc final : public Device {
 public:
  /// Throws `Error` if a station's number is invalid.
  explicit Plc(const PlcOptions& options = {});
  ~Plc() override;
  Plc(const Plc&) = delete;
  Plc& operator=(const Plc&) = delete;

  /// Reads or changes memory as the PLC's program would, the special relays included.
  [[nodiscard]] std::uint16_t get(int station, const k7::Address& address) const;
  void set(int station, const k7::Address& address, std::uint16_t value);

  /// Replaces the answer to `ReadStatus`, which at first is that of a K80S 1.0 in RUN.
  void set_status(int station, const k7::Status::Bytes& bytes);

  /// A silent station ignores every request, as if its cable were out.
  void set_silent(int station, bool silent);

  void receive(std::string_view bytes, Time now) override;
  void power_cycle(Time now) override;
  [[nodiscard]] bool ends_frame(std::string_view bytes) const override;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace ptlink::sim
