#pragma once

// Not part of the API: the types that make a client a memory link client.

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include <ptlink/protocol/commands.hpp>
#include <ptlink/protocol/events.hpp>
#include <ptlink/session/options.hpp>

namespace ptlink::detail {

struct MemoryLink {
  using Options = ptlink::Options;
  using Request = AnyCommand;
  using Reply = std::variant<Done, Written, std::vector<std::uint16_t>, std::vector<Numeral>,
                             std::vector<std::string>, std::vector<bool>, std::string>;
  using Event = ptlink::Event;
};

}  // namespace ptlink::detail
