#include "link/client/async_engine.hpp"
#include "transfer/session/session.hpp"

template class ptlink::detail::EngineHandle<ptlink::detail::OnlineTransfer>;
