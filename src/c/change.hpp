#pragma once

#include <ptlink/hmi/change.hpp>

struct ptlink_change {
  ptlink::HmiChange change;
};
