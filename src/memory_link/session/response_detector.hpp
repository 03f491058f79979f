#pragma once

#include <ptlink/session/options.hpp>

namespace ptlink::session {

/// What is known of the terminal's Response switch.
class ResponseDetector {
 public:
  explicit ResponseDetector(ResponseSwitch setting) : setting_{setting}, state_{setting} {}

  /// `ResponseSwitch::detect` while it is unknown.
  [[nodiscard]] ResponseSwitch state() const { return state_; }

  void acknowledged() { become(ResponseSwitch::on); }

  /// A fence came back with nothing before it. Once, that may be a lost frame.
  void passed_in_silence() {
    if (state_ == ResponseSwitch::detect && ++silences_ == silences_for_off) {
      become(ResponseSwitch::off);
    }
  }

  /// Someone may have changed the switch, or the terminal.
  void forget() { become(ResponseSwitch::detect); }

 private:
  static constexpr int silences_for_off = 2;

  void become(ResponseSwitch state) {
    if (setting_ == ResponseSwitch::detect) {
      state_ = state;
      silences_ = 0;
    }
  }

  ResponseSwitch setting_;
  ResponseSwitch state_;
  int silences_ = 0;
};

}  // namespace ptlink::session
