#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "hmi/run/hmi_session.hpp"
#include "hmi/simulation/plant.hpp"
#include "hmi/simulation/record.hpp"
#include "hmi/simulation/witness.hpp"
#include "reliability/driver.hpp"

namespace ptlink::test::promises {

/// Calls the core as `Hmi` does for a program, and writes down what it answers.
class Program {
 public:
  /// `record` and `driver` must outlive it. It does not use the driver yet.
  Program(const Plant& plant, std::uint32_t seed, Record& record, const Driver& driver, Log log);

  session::Machine& session() { return session_; }

  /// Call `wake` afterwards.
  void set(std::size_t track, const TagValue& value);
  void wake();
  /// Does nothing while a sync is under way.
  void begin_sync();

  /// Takes the changes, and asks after the buttons, the link and the sync.
  void look();
  /// Asks for the value of every input.
  void read_inputs();
  [[nodiscard]] bool holds_any() const { return holds_any_; }

  /// Between these two, `look` leaves the changes where they are.
  void stop_taking_changes() { busy_since_ = std::min(busy_since_, now()); }
  void catch_up();

 private:
  using Sync = decltype(std::declval<hmi::HmiSession>().core().begin_sync());

  [[nodiscard]] Time now() const { return driver_.now(); }
  void read(std::size_t track);
  void take_changes();
  Time time_of(const HmiChange& change);
  void take(const HmiChange& change, Time time);
  void take_for_tag(const HmiChange& change, Time time);
  Track& named(std::string_view name);
  void demand(bool sound, const HmiChange& change, std::string_view flaw);
  void poll_sync();

  Record& record_;
  const Driver& driver_;
  Log log_;
  std::shared_ptr<const hmi::TagTable> table_;
  hmi::HmiSession session_;
  std::vector<std::size_t> buttons_;
  std::vector<std::size_t> inputs_;
  std::optional<Sync> sync_;
  bool holds_any_ = false;
  Time busy_since_ = never;
  Time last_change_{};
};

}  // namespace ptlink::test::promises
