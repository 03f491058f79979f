#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include "hmi/core/store.hpp"

namespace ptlink::hmi {

/// Gathers evidence on whether the terminal has kept its memory, from references: the marker, and
/// where that does not reach, the displays that are not blank. A check reads a few of them.
///
/// A terminal may reload its numerals and strings at a restart, and keep the rest. So a numeral
/// vouches for all memory, and a word or bit only for words and bits. A string can show a loss but
/// vouches for nothing, since screen data often starts it with the very text that the program sets.
class Evidence {
 public:
  /// What a check is for.
  enum class Purpose { routine, reading, silence };

  struct Loss {
    std::string cause{};
    bool only_tables = false;  ///< The words and bits have a marker, which speaks for them.
  };

  /// `seed` picks the marker's values.
  Evidence(const Wiring& wiring, Store& store, std::uint32_t seed);

  /// The check tries to vouch for the time since `from`.
  void begin_check(Purpose purpose, TimePoint from, TimePoint now);
  void end_check() { purpose_ = Purpose::routine; }
  [[nodiscard]] bool is_awaited() const { return purpose_ != Purpose::routine; }
  [[nodiscard]] bool follows_silence() const { return purpose_ == Purpose::silence; }
  [[nodiscard]] TimePoint check_began() const { return began_; }
  /// What the check reads next. Call `reference_read` afterwards, even if that failed.
  [[nodiscard]] std::optional<std::size_t> next_reference() const { return next_; }
  void reference_read();
  [[nodiscard]] bool check_is_over() const { return !next_ && !store_.any_on_test(); }

  [[nodiscard]] bool is_reference(std::size_t slot) const;
  /// The marker, while it is being written and read back. All else that is written must follow it.
  [[nodiscard]] std::optional<std::size_t> unsettled_marker() const;

  /// Passes a reading of a display on to the store. Returns whether it is a surprise.
  bool take_reading(std::size_t slot, const Raw& raw, TimePoint asked);

  /// Whether the check has shown that the tables, or else the words and bits, were kept since
  /// `time`.
  [[nodiscard]] bool vouches(bool tables, TimePoint time) const;
  [[nodiscard]] const std::optional<Loss>& loss() const { return loss_; }
  /// Ends the check, as a restore begins.
  void start_afresh();
  /// Gives the marker a value that no terminal has.
  void renew_marker();

 private:
  enum class Kind : std::size_t { numerals, words, strings };
  static constexpr std::array kinds{Kind::numerals, Kind::words, Kind::strings};

  struct Findings {
    int reads = 0;
    TimePoint kept_since = TimePoint::max();
  };

  [[nodiscard]] Kind kind_of(std::size_t slot) const;
  Findings& findings(Kind kind) { return findings_.at(static_cast<std::size_t>(kind)); }
  [[nodiscard]] const Findings& findings(Kind kind) const {
    return findings_.at(static_cast<std::size_t>(kind));
  }
  [[nodiscard]] bool holds_reference_value(std::size_t slot) const;
  [[nodiscard]] std::optional<std::size_t> best_reference(Kind kind) const;
  void choose_reference();
  void find_loss(std::size_t slot);

  const Wiring& wiring_;
  Store& store_;
  std::uint32_t marker_value_;
  std::uint32_t marker_step_;

  Purpose purpose_ = Purpose::routine;
  TimePoint from_{};
  TimePoint began_ = long_ago;
  std::array<Findings, kinds.size()> findings_{};
  std::optional<std::size_t> next_;
  std::optional<Loss> loss_;
  std::map<std::size_t, int>
      losses_shown_;  // By each display, since it last kept a value for long.
};

}  // namespace ptlink::hmi
