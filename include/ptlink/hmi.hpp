#pragma once

// A whole panel run from named tags. It needs no Asio. Link `ptlink::ptlink`.

#include <ptlink/hmi/hmi.hpp>
#include <ptlink/hmi/tags.hpp>
