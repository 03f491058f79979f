#pragma once

// The two halves of the protocol meet here. A procedure decides what to ask and what to believe; an
// exchange carries out one plan, from `x` to `y`, and reports what it heard.

#include <cstddef>
#include <optional>
#include <system_error>
#include <vector>

#include <ptlink/transfer/codec.hpp>
#include <ptlink/transfer/options.hpp>

namespace ptlink::transfer {

/// How long the line must have been quiet before `x`.
enum class Rest {
  usual,
  longer,   ///< After a silence.
  longest,  ///< For the request whose silence will decide that an item is absent.
};

/// One request, or one item to write.
struct ExchangePlan {
  wire::Message opening{};              ///< What follows `x`.
  std::vector<wire::Packet> packets{};  ///< Empty for a read.
  Progress progress{};
  Rest rest = Rest::usual;
  bool patient = false;  ///< The answer gets the long wait to begin, and not just the timeout.
  /// The size of data without a length, as far as it is known. Its end then needs no long wait.
  std::optional<std::size_t> known_size{};
  bool end_is_due = false;  ///< The terminal is known to end this data with `y`.
  bool glance = false;      ///< Only whether an answer begins matters, so its end needs no wait.
  bool unverified = false;  ///< Nothing but the terminal's `}` will show that the write took.
};

/// What followed one announcement.
struct Copy {
  int number = 0;  ///< Of a screen.
  Bytes bytes{};
  /// Nothing shows that it is damaged, short or long, or that anything lies between it and the next
  /// announcement.
  bool sound = true;
  /// The usual way to lose a packet twice would go unseen: it has no length, and either two equal
  /// packets in a row, or no short packet at its end.
  bool doubtful = false;
};

/// What one exchange heard.
struct Transcript {
  std::vector<Copy> copies{};  ///< Only of what was asked for.
  bool clean_start = true;     ///< Nothing unaccounted for came before the first copy.
  bool ended = false;          ///< The terminal's `y` came after the last copy, or in place of any.
  bool acknowledged = false;   ///< The terminal took a write.
  bool ended_by_silence = false;  ///< Nothing but a silence shows that no more was to come.
  std::error_code refusal{};
  std::error_code trouble{};  ///< Damage, an echo, or frames that were not due.
  bool other_model = false;   ///< A screen was announced in the other model's width.
};

/// Whether it is an announcement or a packet.
inline bool carries_data(const wire::Message& message) {
  return std::holds_alternative<wire::Packet>(message) ||
         std::holds_alternative<wire::AnnounceScreen>(message) ||
         std::holds_alternative<wire::AnnounceData>(message);
}

inline bool is_command_error(std::error_code refusal) {
  return refusal == TerminalError::command_error_1 || refusal == TerminalError::command_error_2;
}

inline bool is_silence(const Transcript& transcript) {
  return transcript.copies.empty() && !transcript.ended && !transcript.acknowledged &&
         !transcript.refusal && !transcript.trouble;
}

/// Whether the terminal answered a request with `y` or a command error, and nothing else.
inline bool denies(const Transcript& transcript) {
  if (!transcript.copies.empty() || transcript.trouble) {
    return false;
  }
  return transcript.refusal ? is_command_error(transcript.refusal) : transcript.ended;
}

}  // namespace ptlink::transfer
