#pragma once

// A simulated NT20M or NT600M. Link `ptlink::sim`.

#include <chrono>
#include <cstddef>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include <ptlink/sim/device.hpp>
#include <ptlink/transfer/error.hpp>
#include <ptlink/transfer/items.hpp>

namespace ptlink::sim {

/// The options of a `TransferTerminal`. Most choose among readings of a point that the manual
/// leaves open. May gain fields at the end.
struct TransferTerminalOptions {
  /// When `}` is due.
  enum class Acknowledgement {
    per_item,    ///< After the last packet of each item.
    per_packet,  ///< After every packet.
    at_end,      ///< Like `per_item`, but all screens are sent without a pause, for one `}`.
  };

  /// What follows the last packet of system memory, memory tables or marks.
  enum class DataEnd {
    end_frame,            ///< `y`.
    silence,              ///< Nothing.
    end_frame_after_ack,  ///< `y`, once the host has sent `}`.
  };

  /// The answer to a request for something that the terminal does not hold.
  enum class Missing { end_frame, refusal, silence };

  /// What a `}` does that comes in a pause of an answer.
  enum class EarlyAck { ignored, ends_answer, refused };

  /// What is wrong with the memory tables.
  enum class Tables {
    sound,
    refused,   ///< A request for them draws `F1`.
    changing,  ///< They differ on every read.
  };

  transfer::Model model = transfer::Model::nt20m;
  Acknowledgement acknowledgement = Acknowledgement::per_item;
  DataEnd data_end = DataEnd::end_frame;
  Missing missing = Missing::end_frame;
  /// Whether the length that announces an odd screen includes its pad.
  bool length_counts_pad = false;
  /// The most bytes of all items together; a write past it gets
  /// `transfer::TerminalError::memory_full`.
  std::size_t capacity = transfer::max_total_size;
  /// The pace of the line, or 0 if it has none. The 60 s allowed between commands start once the
  /// terminal's own frames have left.
  int baud = 0;

  /// How long it ignores its input after `y`, while it resumes RUN.
  std::chrono::milliseconds resume_time{0};
  /// The pauses before an answer, between its screens and between packets. It obeys `y` meanwhile.
  std::chrono::milliseconds answer_time{0};
  std::chrono::milliseconds screen_pause{0};
  std::chrono::milliseconds packet_pause{0};
  EarlyAck early_ack = EarlyAck::ignored;
  Tables tables = Tables::sound;

  bool operator==(const TransferTerminalOptions&) const = default;
};

/// The Online Transfer side of an NT20M or NT600M. It starts in RUN with no screens, no marks and
/// no history; its system memory and memory tables hold zeros, and their sizes are our own choice.
/// In RUN it answers nothing. Not thread-safe; see `Server::act`.
class TransferTerminal final : public Device {
 public:
  explicit TransferTerminal(TransferTerminalOptions options = {});
  ~TransferTerminal() override;
  TransferTerminal(const TransferTerminal&) = delete;
  TransferTerminal& operator=(const TransferTerminal&) = delete;

  /// Screens by number, then the other items in the order of `transfer::ItemKind`.
  [[nodiscard]] std::vector<transfer::Item> items() const;

  /// Adds or replaces items, whatever the capacity. Throws what `transfer::check` throws.
  void store(const std::vector<transfer::Item>& items);

  /// Notes in both histories that a screen was shown. The one by time keeps the last 255 records.
  /// Throws `Error` for a number that the model lacks, or a message of over 24 bytes.
  void show(int screen, std::string_view message = {});

  /// Refuses the next request or announcement.
  void refuse_next(transfer::TerminalError reason);

  /// False from `x` until `y`, a timeout or a power cycle.
  [[nodiscard]] bool running() const noexcept;

  /// How often the host has overstepped the 5 s or the 60 s limit.
  [[nodiscard]] int timeouts() const noexcept;

  /// See `Device`.
  void receive(std::string_view bytes, Time now) override;
  void advance(Time now) override;
  [[nodiscard]] std::optional<Time> deadline() const override;
  void power_cycle(Time now) override;
  [[nodiscard]] bool ends_frame(std::string_view bytes) const override;
  void notify() override;

 private:
  class Impl;

  std::unique_ptr<Impl> impl_;
};

}  // namespace ptlink::sim
