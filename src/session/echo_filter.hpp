#pragma once

#include <array>
#include <string>
#include <string_view>

namespace ptlink::session {

/// Recognises our own frames, which a two-wire adapter or a loopback returns.
class EchoFilter {
 public:
  void sent(std::string_view frame) {
    recent_.front().swap(recent_.back());
    recent_.back() = frame;
  }

  /// Each frame that was sent explains one copy.
  bool is_echo(std::string_view frame) {
    for (std::string& candidate : recent_) {
      if (candidate == frame) {
        candidate.clear();
        return true;
      }
    }
    return false;
  }

 private:
  std::array<std::string, 2> recent_;  // A request and the fence behind it.
};

}  // namespace ptlink::session
