#include "link/client/blocking_engine.hpp"
#include "memory_link/session/memory_link_session.hpp"

// These two lines are all that a protocol needs to get both clients.
template class ptlink::detail::EngineHandle<ptlink::detail::MemoryLink>;
template class ptlink::BasicBlockingClient<ptlink::detail::MemoryLink>;
