#pragma once

// When to believe what was heard. Packets have no numbers and lists no counts, so a frame that
// vanishes whole leaves no trace in one reading: only other readings can show it.

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "transfer/session/transcript.hpp"

namespace ptlink::transfer {

/// The sound copies of one item.
class ItemEvidence {
 public:
  /// How many equal copies settle an item, and how many where two could well share a loss.
  static constexpr int quorum = 2;
  static constexpr int strict_quorum = 5;

  void add(const Bytes& bytes);

  /// The contents that at least `needed` copies have, and more than have any other. Packets vanish
  /// far more often than they double, so each longer copy raises the bar.
  [[nodiscard]] std::optional<Bytes> winner(int needed) const;

  /// The size of the copies, if there are any and they all agree.
  [[nodiscard]] std::optional<std::size_t> agreed_size() const {
    return votes_.size() == 1 ? std::optional{votes_.front().first.size()} : std::nullopt;
  }

  [[nodiscard]] int copies() const noexcept { return copies_; }
  [[nodiscard]] bool unanimous() const noexcept { return votes_.size() <= 1; }

 private:
  std::vector<std::pair<Bytes, int>> votes_;
  int copies_ = 0;
};

/// What the passes over all screens say about each number.
class ScreenEvidence {
 public:
  explicit ScreenEvidence(Model model) : last_{last_screen(model)} {}

  void add(const Transcript& pass);

  /// Every screen that was ever announced.
  [[nodiscard]] const std::map<int, ItemEvidence>& screens() const noexcept { return screens_; }

  /// The numbers that were never announced, but that fewer than two passes have stepped over with
  /// nothing amiss.
  [[nodiscard]] std::vector<int> undecided() const;

 private:
  // A pass went straight from one to the other, neither included.
  struct Gap {
    int after;
    int before;
  };

  void add_gaps(const Transcript& pass);

  int last_;
  std::map<int, ItemEvidence> screens_;
  std::vector<Gap> gaps_;
};

}  // namespace ptlink::transfer
