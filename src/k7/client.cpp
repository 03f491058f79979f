#include "client/blocking_engine.hpp"
#include "k7/session.hpp"

template class ptlink::detail::EngineHandle<ptlink::detail::K7Dedicated>;
template class ptlink::BasicBlockingClient<ptlink::detail::K7Dedicated>;
