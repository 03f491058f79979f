#include "link/client/blocking_engine.hpp"
#include "transfer/session/session.hpp"

template class ptlink::detail::EngineHandle<ptlink::detail::OnlineTransfer>;
template class ptlink::BasicBlockingClient<ptlink::detail::OnlineTransfer>;
