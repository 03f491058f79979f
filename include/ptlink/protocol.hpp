#pragma once

// Everything that needs no I/O and no Asio. Link `ptlink::protocol`.

#include <ptlink/panel.hpp>
#include <ptlink/protocol/codec.hpp>
#include <ptlink/protocol/commands.hpp>
#include <ptlink/protocol/error.hpp>
#include <ptlink/protocol/events.hpp>
#include <ptlink/protocol/query.hpp>
#include <ptlink/protocol/serial_settings.hpp>
#include <ptlink/session/options.hpp>
#include <ptlink/version.hpp>
