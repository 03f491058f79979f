#pragma once

#include <ptlink/client/basic_client.hpp>
#include <ptlink/k7/detail/dedicated.hpp>

namespace ptlink::k7 {

/// Drives the PLCs on one port asynchronously. `BasicClient` documents the members; what it says
/// of the order of commands holds for each station by itself.
class Client : public BasicClient<detail::K7Dedicated> {
 public:
  using BasicClient::BasicClient;
};

}  // namespace ptlink::k7
