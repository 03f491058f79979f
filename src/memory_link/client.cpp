#include "link/client/async_engine.hpp"
#include "memory_link/session/memory_link_session.hpp"

template class ptlink::detail::EngineHandle<ptlink::detail::MemoryLink>;
