#pragma once

#include <ptlink/client/basic_blocking_client.hpp>
#include <ptlink/k7/detail/dedicated.hpp>

namespace ptlink::k7 {

/// Drives the PLCs on one port with calls that wait. `BasicBlockingClient` documents the members.
/// This header does not include Asio.
class BlockingClient : public BasicBlockingClient<detail::K7Dedicated> {
 public:
  using BasicBlockingClient::BasicBlockingClient;
};

}  // namespace ptlink::k7
