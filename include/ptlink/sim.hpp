#pragma once

// Simulated devices for tests, and the means to serve them. Link with ptlink::sim.

#include <ptlink/sim/device.hpp>
#include <ptlink/sim/faults.hpp>
#include <ptlink/sim/gateway.hpp>
#include <ptlink/sim/line.hpp>
#include <ptlink/sim/server.hpp>
#include <ptlink/sim/terminal.hpp>
