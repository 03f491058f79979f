#include "cli/web/holds.hpp"

#include <stdexcept>

namespace ptlink::cli {

void Holds::hold(const std::string& page, const std::string& button, Time now) {
  push_(button, true);
  down_[button][page] = now + lease;
}

void Holds::keep(const std::string& page, Time now) {
  for (auto& [button, leases] : down_) {
    if (const auto found = leases.find(page); found != leases.end()) {
      found->second = now + lease;
    }
  }
}

void Holds::let_go(const std::string& page, const std::string& button) {
  if (const auto found = down_.find(button); found != down_.end()) {
    found->second.erase(page);
  }
  release_unheld();
}

void Holds::let_go_all(const std::string& page) {
  for (auto& [button, leases] : down_) {
    leases.erase(page);
  }
  release_unheld();
}

void Holds::expire(Time now) {
  for (auto& [button, leases] : down_) {
    std::erase_if(leases, [now](const auto& held) { return held.second <= now; });
  }
  release_unheld();
}

void Holds::release_unheld() {
  std::erase_if(down_, [this](const auto& entry) {
    const auto& [button, leases] = entry;
    if (!leases.empty()) {
      return false;
    }
    try {
      push_(button, false);
      return true;
    } catch (const std::runtime_error&) {
      return false;  // Outside RUN. The bit would stay on for good, so it is tried again.
    }
  });
}

}  // namespace ptlink::cli
