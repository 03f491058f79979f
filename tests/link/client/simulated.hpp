#pragma once

#include <chrono>
#include <variant>

#include <gtest/gtest.h>

#include <ptlink/client/blocking_client.hpp>
#include <ptlink/sim.hpp>

namespace ptlink::test {

/// Only a failing test waits this long.
inline constexpr std::chrono::seconds patience{30};

/// Options under which a loaded machine causes no timeout.
inline Options patient() {
  return {.link = {.timeout = patience, .reconnect_delay = std::chrono::milliseconds{1}}};
}

/// Takes events until `wanted` comes.
inline bool wait_for(BlockingClient& client, const Event& wanted) {
  while (const std::optional<Event> event = client.next_event(patience)) {
    if (*event == wanted) {
      return true;
    }
  }
  return false;
}

}  // namespace ptlink::test
