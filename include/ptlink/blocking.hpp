#pragma once

// Everything that needs no Asio. Use it in place of <ptlink/ptlink.hpp> in a program that has
// Boost.Asio, or no Asio at all. Link `ptlink::ptlink`, and the target of any other part that you
// use: `ptlink::sim`, `ptlink::k7` or `ptlink::k7_sim`.

#include <ptlink/client/blocking_client.hpp>
#include <ptlink/hmi.hpp>
#include <ptlink/io/ports.hpp>
#include <ptlink/k7/blocking_client.hpp>
#include <ptlink/k7/error.hpp>
#include <ptlink/k7/sim.hpp>
#include <ptlink/protocol.hpp>
#include <ptlink/sim.hpp>
#include <ptlink/transfer/blocking_client.hpp>
#include <ptlink/transfer/codec.hpp>
#include <ptlink/transfer/sim.hpp>
