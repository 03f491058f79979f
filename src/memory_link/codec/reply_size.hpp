#pragma once

#include <cstddef>

#include <ptlink/protocol/messages.hpp>
#include <ptlink/protocol/text.hpp>

namespace ptlink::wire {

/// The most bytes that the terminal can answer `request` with, all parts counted.
std::size_t max_reply_size(const Request& request, StringCoding strings);

}  // namespace ptlink::wire
