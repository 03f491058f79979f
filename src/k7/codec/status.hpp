#pragma once

#include <ptlink/k7/status.hpp>

namespace ptlink::k7 {

Status decode_status(const Status::Bytes& bytes);

}  // namespace ptlink::k7
