#include "k7/session/session.hpp"
#include "link/client/async_engine.hpp"

template class ptlink::detail::EngineHandle<ptlink::detail::K7Dedicated>;
