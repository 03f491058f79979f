#pragma once

// Talking to a simulated terminal in literal frames, without the codec that it uses itself.

#include <string>
#include <string_view>
#include <vector>

#include <ptlink/sim/device.hpp>

#include "support/errors.hpp"
#include "support/frames.hpp"

namespace ptlink::sim::test {

using ptlink::test::error_from;
using ptlink::test::framed;
using ptlink::test::summed;

using Frames = std::vector<std::string>;

inline Frames sent_by(Device& device) {
  Frames frames;
  for (const Output& output : device.take_output()) {
    frames.push_back(output.bytes);
  }
  return frames;
}

/// Sends `body` between ESC and CR, and returns the answer.
inline Frames ask(Device& device, std::string_view body, Time now = {}) {
  device.receive(framed(body), now);
  return sent_by(device);
}

}  // namespace ptlink::sim::test
