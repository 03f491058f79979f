#pragma once

#include <vector>

#include <ptlink/protocol/events.hpp>

#include "cli/tags/tag_values.hpp"
#include "hmi/tags/tag_table.hpp"

namespace ptlink::cli {

/// The tags whose whole value a notification carries. Of a touched word's bits, those that changed.
std::vector<TagReading> notified_tags(const hmi::TagTable& tags, const Event& event,
                                      const HmiOptions& options);

/// Whether the terminal is an NS that keeps changes of this tag to itself.
bool below_notice_start(const Tag& tag, const HmiOptions& options);

}  // namespace ptlink::cli
