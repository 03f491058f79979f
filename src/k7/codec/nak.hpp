#pragma once

#include <ptlink/k7/error.hpp>

#include "k7/codec/frame.hpp"

namespace ptlink::k7 {

PlcError nak_code_in(const Message& nak);

/// Whether a manual gives the code a meaning. None says which code a damaged request gets, so any
/// other code may be that one.
bool has_known_meaning(PlcError code) noexcept;

}  // namespace ptlink::k7
