#pragma once

#include <ptlink/client/basic_blocking_client.hpp>
#include <ptlink/transfer/detail/online_transfer.hpp>

namespace ptlink::transfer {

/// Reads and writes the screens of an NT20M or NT600M with calls that wait. `BasicBlockingClient`
/// documents the members. To cancel a call, `close` the client from another thread or throw from
/// `Options::progress`; both send the terminal back to RUN. This header does not include Asio.
class BlockingClient : public BasicBlockingClient<detail::OnlineTransfer> {
 public:
  using BasicBlockingClient::BasicBlockingClient;
};

}  // namespace ptlink::transfer
