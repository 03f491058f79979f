#pragma once

#include <string>
#include <string_view>

#include <ptlink/protocol/text.hpp>

namespace ptlink::hmi {

/// UTF-8 in the terminal's code page, or with `only_ascii` in its lower half. A character that is
/// missing there becomes similar ones or "?", and a control character a space.
std::string transliterate(std::string_view utf8, Charset charset, bool only_ascii);

}  // namespace ptlink::hmi
