#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include <ptlink/protocol/messages.hpp>

namespace ptlink::session {

/// Describes the first item of `data` that `change` cannot have left so. For an XOR, `before` holds
/// the words as they were.
std::optional<std::string> find_difference(const wire::Request& change, const wire::Data& data,
                                           std::span<const std::uint32_t> before);

/// The same for a string. Padding does not count.
std::optional<std::string> find_difference(const wire::Request& change, const wire::Text& text);

}  // namespace ptlink::session
