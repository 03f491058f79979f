#pragma once

#include <ptlink/hmi/tags.hpp>

#include "base/choices.hpp"

namespace ptlink::hmi {

/// The names that a tag file gives to areas and types.
const Choices<Area>& area_choices();
const Choices<TagType>& type_choices();

}  // namespace ptlink::hmi
