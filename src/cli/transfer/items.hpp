#pragma once

// How lists of a terminal's items are reported.

#include <cstddef>
#include <span>
#include <string>

#include <ptlink/transfer/items.hpp>

#include "cli/core/json.hpp"

namespace ptlink::cli {

using Items = std::span<const transfer::Item>;

bool is_screen(const transfer::Item& item);
std::size_t total_bytes(Items items);

/// "screens 1-12, 15, marks".
std::string list_items(Items items);

/// An object with the file, the model, and the items' numbers, names and size.
Json describe_items(const std::string& file, transfer::Model model, Items items);

}  // namespace ptlink::cli
