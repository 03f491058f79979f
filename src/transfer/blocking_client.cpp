#include "link/client/blocking_engine.hpp"
#include "transfer/session/session.hpp"

template class ptlink::BasicBlockingClient<ptlink::detail::OnlineTransfer>;
