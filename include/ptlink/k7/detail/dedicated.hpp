#pragma once

// Not part of the API: the types that make a client a K7 client.

#include <cstdint>
#include <variant>
#include <vector>

#include <ptlink/k7/commands.hpp>
#include <ptlink/k7/events.hpp>
#include <ptlink/k7/options.hpp>

namespace ptlink::detail {

struct K7Dedicated {
  using Options = k7::Options;
  using Request = k7::AnyCommand;
  using Reply = std::variant<Done, Written, std::vector<std::uint16_t>, k7::Status>;
  using Event = k7::Event;
};

}  // namespace ptlink::detail
