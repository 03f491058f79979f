#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <ptlink/k7/detail/dedicated.hpp>
#include <ptlink/k7/sim.hpp>
#include <ptlink/session/detail/outcome.hpp>
#include <ptlink/sim/line.hpp>

#include "link/sim/dice.hpp"
#include "reliability/counts.hpp"

namespace ptlink::test {

/// Makes up K7 commands and judges their outcomes by the PLC's memory, with no help from the
/// session or the codec.
///
/// It plays the PLC's program too: just before a read starts, it gives the items fresh values. So a
/// reply that the PLC made any earlier is wrong, even for an identical request.
class PlcModel {
 public:
  using Outcome = detail::Outcome<detail::K7Dedicated::Reply>;

  /// Stations 0 and 1 exist, and this one never answers.
  static constexpr int absent_station = 2;
  static constexpr std::uint16_t bad_checksum_code = 0xBADC;

  PlcModel(sim::Plc& plc, sim::Dice& dice, Counts& counts)
      : plc_{plc}, dice_{dice}, counts_{counts} {}

  k7::AnyCommand start(detail::Ticket ticket, int station);
  void finished(detail::Ticket ticket, const Outcome& outcome);
  void observe(const sim::Passage& passage);

  [[nodiscard]] std::size_t pending() const { return operations_.size(); }
  [[nodiscard]] detail::Ticket oldest() const { return operations_.begin()->first; }

 private:
  struct Item {
    std::optional<k7::Address> address;  ///< Without one, the first word of the status.
    /// What a write sets, or all that the item has held since a read started.
    std::vector<std::uint16_t> values{};
  };

  struct Operation {
    int station = 0;
    bool writes = false;
    bool beyond_range = false;
    std::optional<int> monitor{};
    std::vector<Item> items{};
  };

  /// Commands keep their shape for a while, so that a late reply often fits the next request.
  struct Shape {
    bool writes = false;
    int kind = 0;
    std::size_t area = 0;
    int count = 1;
  };

  /// A frame that damage changed without changing its sum.
  struct Forgery {
    Count kind;
    std::vector<detail::Ticket> suspects;  ///< It was a frame of one of these.
  };

  k7::Read random_run(int station);
  k7::AnyCommand make_read(Operation& operation);
  k7::AnyCommand make_write(Operation& operation);
  std::uint16_t random_value(k7::Width width);
  void refresh(int station, const std::optional<k7::Address>& address);

  void judge_error(const Operation& operation, std::error_code error);
  void judge_read(const Operation& operation, const Outcome& outcome);
  void judge_write(const Operation& operation, const Outcome& outcome);
  void wrong(Count count, const std::string& detail);
  void note_forgery(const sim::Passage& passage);

  sim::Plc& plc_;
  sim::Dice& dice_;
  Counts& counts_;
  Shape shape_;
  std::map<detail::Ticket, Operation> operations_;
  std::vector<Forgery> forgeries_;
  detail::Ticket judged_{};  // The operation that `wrong` is about.
};

}  // namespace ptlink::test
