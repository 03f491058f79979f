#include "link/session/reconnection.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include <fmt/format.h>

namespace ptlink::session {
namespace {

// So many connections lost, each this soon after the one before, are no accident.
constexpr int losses_that_show_a_rival = 3;
constexpr std::chrono::seconds loss_memory{60};

}  // namespace

std::chrono::milliseconds Reconnection::next_delay(const LinkOptions& options) {
  delay_ = std::max(options.reconnect_delay, std::min(2 * delay_, options.max_reconnect_delay));
  return delay_;
}

Error Reconnection::explain_loss(HostLine& line, std::string_view reason) {
  std::string message = fmt::format("link lost ({}); ", reason);
  if (!line.is_remote()) {
    return Error{Errc::link_lost, message + "check the adapter and its cable"};
  }
  const std::string words = line.last_words();
  if (!words.empty()) {
    message += fmt::format("the gateway said \"{}\"; ", words);
  }
  // It has turned us away, and given its own reason.
  if (!words.empty() && !line.device_heard()) {
    return Error{Errc::link_lost, message + "check the gateway, and that no other client uses it"};
  }
  const bool soon = line.now() - std::exchange(last_loss_, line.now()) < loss_memory;
  recent_losses_ = std::min(soon ? recent_losses_ + 1 : 1, losses_that_show_a_rival);
  message += recent_losses_ == losses_that_show_a_rival
                 ? "it hangs up again and again, so another client is probably competing for it"
                 : "check the gateway, the network and that no other client uses it";
  return Error{Errc::link_lost, message};
}

}  // namespace ptlink::session
