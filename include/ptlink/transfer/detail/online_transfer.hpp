#pragma once

// Not part of the API: the types that make a client an Online Transfer client.

#include <optional>
#include <variant>
#include <vector>

#include <ptlink/transfer/events.hpp>
#include <ptlink/transfer/options.hpp>

namespace ptlink::detail {

struct OnlineTransfer {
  using Options = transfer::Options;
  using Request = transfer::AnyCommand;
  using Reply = std::variant<Written, std::optional<transfer::Item>, std::vector<transfer::Item>,
                             std::vector<transfer::HistoryRecord>, transfer::Backup,
                             transfer::PartialBackup, std::vector<bool>>;
  using Event = transfer::Event;
};

}  // namespace ptlink::detail
