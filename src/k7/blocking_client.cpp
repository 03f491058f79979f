#include "k7/session/session.hpp"
#include "link/client/blocking_engine.hpp"

template class ptlink::BasicBlockingClient<ptlink::detail::K7Dedicated>;
