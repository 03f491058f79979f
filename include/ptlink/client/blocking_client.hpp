#pragma once

#include <ptlink/client/basic_blocking_client.hpp>
#include <ptlink/session/detail/memory_link.hpp>

namespace ptlink {

/// Drives an NT terminal with calls that wait. `BasicBlockingClient` documents the members. This
/// header does not include Asio.
class BlockingClient : public BasicBlockingClient<detail::MemoryLink> {
 public:
  using BasicBlockingClient::BasicBlockingClient;
};

}  // namespace ptlink
