#pragma once

// Everything for driving an NT terminal over memory link. Link `ptlink::ptlink`.

#include <ptlink/client/blocking_client.hpp>
#include <ptlink/client/client.hpp>
#include <ptlink/hmi.hpp>
#include <ptlink/hmi/async_hmi.hpp>
#include <ptlink/io/ports.hpp>
#include <ptlink/protocol.hpp>
