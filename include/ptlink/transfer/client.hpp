#pragma once

#include <ptlink/client/basic_client.hpp>
#include <ptlink/transfer/detail/online_transfer.hpp>

namespace ptlink::transfer {

/// Reads and writes the screens of an NT20M or NT600M asynchronously. `BasicClient` documents the
/// members. Commands run one at a time, each to its end. Cancellation and `close` send the terminal
/// back to RUN.
class Client : public BasicClient<detail::OnlineTransfer> {
 public:
  using BasicClient::BasicClient;
};

}  // namespace ptlink::transfer
