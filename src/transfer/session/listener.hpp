#pragma once

#include <cstddef>

#include "transfer/session/transcript.hpp"

namespace ptlink::transfer {

/// Makes a transcript of the frames that follow one request. It knows nothing of time.
class Listener {
 public:
  Listener(wire::Message opening, Model model);

  void hear(const wire::Message& message);
  void hear_damage();
  /// Notes a frame that came after the host had given up waiting.
  void hear_late(const wire::Message& message);

  /// Whether the answer is whole, so that nothing more will come.
  [[nodiscard]] bool complete() const noexcept { return complete_; }
  /// Whether the terminal has given up, or is not worth listening to.
  [[nodiscard]] bool hopeless() const noexcept { return hopeless_; }
  /// Whether the latest copy is a screen with all its bytes.
  [[nodiscard]] bool screen_complete() const;
  /// Whether silence at this point means that a frame was lost, or may mean so.
  [[nodiscard]] bool expects_more() const;
  /// Whether silence at this point may be the terminal's way to end the answer.
  [[nodiscard]] bool may_end_in_silence() const;
  /// Whether a packet has followed the latest announcement.
  [[nodiscard]] bool has_packet() const noexcept { return !last_packet_.empty(); }
  [[nodiscard]] bool wants_screens() const;
  [[nodiscard]] bool wants_all_screens() const;

  [[nodiscard]] const Transcript& transcript() const noexcept { return transcript_; }
  Transcript finish();

 private:
  void on(wire::AnnounceScreen announcement);
  void on(wire::AnnounceData announcement);
  void on(const wire::Packet& packet);
  void on(wire::End end);
  void on(wire::Refusal refusal);
  void on(wire::Ack /*left_over*/) {}
  template <typename HostFrame>
  void on(const HostFrame& /*echo*/) {
    hear_echo();
  }

  void hear_echo();
  void open_copy(int number);
  void close_copy();
  [[nodiscard]] bool fits(const Bytes& packet) const;
  [[nodiscard]] bool wants_history() const;

  wire::Message opening_;
  Model model_;
  Transcript transcript_;
  bool open_ = false;  // Packets belong to the last copy.
  bool complete_ = false;
  bool hopeless_ = false;
  std::size_t length_ = 0;  // Of the screen last announced.
  Bytes last_packet_;
};

}  // namespace ptlink::transfer
