#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "hmi/run/hmi_session.hpp"
#include "hmi/simulation/plant.hpp"
#include "hmi/simulation/record.hpp"

namespace ptlink::test::promises {

/// Calls the rules as `Hmi` does for a program, and writes down what they answer.
class Program {
 public:
  using Log = std::function<void(std::string_view)>;

  /// `plant` and `record` must outlive it. `log` may be empty.
  Program(const Plant& plant, std::uint32_t seed, Record& record, Log log);

  session::Machine& machine() { return machine_; }

  /// Wake the machine afterwards.
  void set(std::size_t track, const TagValue& value, Time now);
  /// Does nothing while a sync is under way.
  void begin_sync(Time now);

  /// Takes the changes, and asks after the buttons, the link and the sync.
  void look(Time now);
  /// Asks for the value of every input.
  void read_inputs(Time now);
  [[nodiscard]] bool holds_any() const { return holds_any_; }

 private:
  void read(std::size_t track, Time now);
  void take(const HmiChange& change, Time now);
  void poll_sync(Time now);

  const HmiOptions& options_;
  Record& record_;
  Log log_;
  std::shared_ptr<const hmi::TagTable> table_;
  hmi::HmiSession machine_;
  std::vector<std::size_t> buttons_;
  std::vector<std::size_t> inputs_;
  std::optional<hmi::Rules::Sync> sync_;
  bool holds_any_ = false;
};

}  // namespace ptlink::test::promises
