#include "link/client/blocking_engine.hpp"
#include "memory_link/session/memory_link_session.hpp"

template class ptlink::BasicBlockingClient<ptlink::detail::MemoryLink>;
