#pragma once

#include <ptlink/client/basic_client.hpp>
#include <ptlink/session/detail/memory_link.hpp>

namespace ptlink {

/// Drives an NT terminal asynchronously. `BasicClient` documents the members.
class Client : public BasicClient<detail::MemoryLink> {
 public:
  using BasicClient::BasicClient;
};

}  // namespace ptlink
