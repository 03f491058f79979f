#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include <ptlink/sim/line.hpp>

#include "cli/core/json.hpp"
#include "cli/decode/explanation.hpp"

namespace ptlink::cli {

/// The latest frames on a simulated line, with their meaning. Not thread-safe.
class FrameLog {
 public:
  static constexpr std::size_t capacity = 50;

  /// Times count from `start`.
  FrameLog(Explainer explainer, sim::Time start)
      : explainer_{std::move(explainer)}, start_{start} {}

  void add(const sim::Passage& passage);

  /// How many frames there have been.
  [[nodiscard]] std::uint64_t count() const { return count_; }

  /// Those after the first `seen`, as far as they are kept, oldest first.
  [[nodiscard]] std::vector<Json> after(std::uint64_t seen) const;

 private:
  /// What has set out of a frame, which a host may write in pieces.
  struct Transit {
    std::string sent{};
    std::string delivered{};
    std::optional<sim::Fault> fault{};
  };

  void record(const Transit& frame, Sender sender, sim::Time time);

  Explainer explainer_;
  sim::Time start_;
  Transit from_host_;
  std::deque<Json> rows_;
  std::uint64_t count_ = 0;
};

}  // namespace ptlink::cli
