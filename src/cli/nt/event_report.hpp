#pragma once

#include <string>

#include <ptlink/panel/panel.hpp>
#include <ptlink/protocol/events.hpp>

#include "cli/core/json.hpp"
#include "cli/core/settings.hpp"

namespace ptlink::cli {

/// One event, for programs and for people.
struct EventReport {
  Json object;
  std::string kind;  ///< "touch".
  std::string text;  ///< "word 102 = 0x3013: bit 0 on".
};

/// `panel` adds what the event means for the system areas that it knows.
EventReport report_event(const Event& event, const Panel& panel, NumeralFormat numerals);

}  // namespace ptlink::cli
