#pragma once

// Screens, buzzers, windows and mirrored values, for either client. Link `ptlink::protocol`.

#include <ptlink/panel/areas.hpp>
#include <ptlink/panel/events.hpp>
#include <ptlink/panel/mirror.hpp>
#include <ptlink/panel/panel.hpp>
